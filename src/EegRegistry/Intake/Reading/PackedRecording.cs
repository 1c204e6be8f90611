using System.Collections.ObjectModel;
using System.IO.Compression;
using EegRegistry.Signals.Sets;

namespace EegRegistry.Intake.Reading;

/// <summary>
/// A .zip of one study, or an .edf.gz. It is unpacked into one stream, so no entry's name is ever a path.
/// </summary>
internal sealed class PackedRecording : IDisposable
{
    private const string UnpackIt = "Unpack it into the inbox.";
    private const int MostEntries = 10_000;
    private const int LargestDirectoryBytes = 8 << 20;
    private const long LargestBytes = 64L << 30;

    /// <summary>
    /// EEG packs to a third or so. Only a small file may unpack to more than this many times its size.
    /// </summary>
    private const int LargestRatio = 200;
    private const long SmallBytes = 64 << 20;

    private readonly MeteredFile _file;
    private readonly long _mostBytes;

    /// <summary>Null for gzip.</summary>
    private readonly Found? _found;

    /// <exception cref="ProblemException">It holds no recording that can be read, or several.</exception>
    public PackedRecording(string path)
    {
        _file = new MeteredFile(path);
        _mostBytes = Math.Clamp(_file.Length * LargestRatio, SmallBytes, LargestBytes);
        try
        {
            _found = SetFolder.ExtensionOf(path) == ".zip" ? Find() : null;
        }
        catch (Exception error)
        {
            _file.Dispose();
            if (error is InvalidDataException)
            {
                throw Damaged();
            }

            throw;
        }
    }

    public List<Problem> Problems { get; } = [];

    /// <summary>Of the unpacked recording. Gzip does not say.</summary>
    public long LeastBytes =>
        _found is var (folder, set) ? set.Names.Sum(name => folder.Entry(name).Length) : _file.Length;

    /// <summary>A single file comes out as itself, and several as their tar.</summary>
    public void Unpack(Stream output, CancellationToken cancellation = default)
    {
        try
        {
            if (_found is var (folder, set) && set.Names.Count > 1)
            {
                TarFolder.Write(output, set.Names, name => folder.Entry(name).Open());
                return;
            }

            using var input = _found?.Folder.Entry(_found.Set.Main).Open()
                ?? new GZipStream(_file, CompressionMode.Decompress);
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = input.Read(buffer)) > 0; )
            {
                cancellation.ThrowIfCancellationRequested();
                RequireWithinLimit(output.Position + read);
                output.Write(buffer, 0, read);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    public void Dispose() => _file.Dispose();

    private static ProblemException OverLimit(string cause) => new(Problem.Reject("packed-limit", cause, UnpackIt));

    private static ProblemException Damaged() =>
        new(
            Problem.Reject(
                "packed-unreadable",
                "It is damaged, encrypted, or packed by a method that is not read.",
                "Copy it again, or unpack it into the inbox."
            )
        );

    private static ProblemException TooManyEntries() =>
        OverLimit($"It has more entries than the limit of {MostEntries:N0}.");

    private void RequireWithinLimit(long bytes)
    {
        if (bytes < 0 || bytes > _mostBytes)
        {
            throw OverLimit($"It unpacks to more than {_mostBytes >> 20:N0} MB, the limit for a file of its size.");
        }
    }

    private Found Find()
    {
        var entries = Entries();
        var sets = ZipFolder
            .Of(entries)
            .SelectMany(SetsIn)
            .OrderBy(found => found.Set.Format is SetFormat.Foreign or SetFormat.Headless)
            .ThenBy(found => found.Set.Format == SetFormat.Edf)
            .ToList();
        if (sets is not [var chosen, .. var others])
        {
            throw new ProblemException(
                Problem.Ignore(
                    "file-type",
                    "This archive holds no recording.",
                    "If it holds tables, unpack it into the inbox."
                )
            );
        }

        // A study often lies beside its own export, under the same name.
        var readable = others.FindAll(other => other.Set.Format != SetFormat.Foreign);
        if (
            readable.Exists(other =>
                other.Folder != chosen.Folder
                || other.Set.Format == chosen.Set.Format
                || StemOf(other) != StemOf(chosen)
            )
        )
        {
            throw new ProblemException(
                Problem.Reject(
                    "packed-several",
                    $"It holds {readable.Count + 1} recordings, and one is the most that is read.",
                    UnpackIt
                )
            );
        }

        if (chosen.Set.Format == SetFormat.Foreign)
        {
            throw chosen.Set.Unread();
        }

        if (chosen.Set.Lack(Need.Expected) is { } lack)
        {
            throw new ProblemException(Problem.Reject(SetProblems.MissingCode, lack.Cause, UnpackIt));
        }

        Problems.AddRange(
            others
                .Take(1)
                .Select(other =>
                    Problem.Warn(
                        "packed-unread",
                        $"{Problem.Quote(other.Set.Main)} lies in it too, and is not read.",
                        "If that is another EEG, unpack it into the inbox."
                    )
                )
        );
        RequireWithinLimit(
            chosen.Set.Names.Sum(name => Math.Clamp(chosen.Folder.Entry(name).Length, 0, LargestBytes + 1))
        );
        chosen.Set.Names.ForEach(chosen.Folder.Verify);
        return chosen;

        static string StemOf(Found found) => Path.GetFileNameWithoutExtension(found.Set.Main).ToUpperInvariant();
    }

    /// <summary>The list of entries is read whole into memory, so its size is limited while it is read.</summary>
    private ReadOnlyCollection<ZipArchiveEntry> Entries()
    {
        _file.Allowance = LargestDirectoryBytes;
        var entries = new ZipArchive(_file).Entries;
        _file.Allowance = long.MaxValue;
        return entries.Count <= MostEntries ? entries : throw TooManyEntries();
    }

    private static IEnumerable<Found> SetsIn(ZipFolder folder)
    {
        var finder = new SetFinder(folder);
        return from name in folder.Names
            where !FileTypes.IsTable(name)
            let set = finder.Of(name)
            where set?.Main == name
            select new Found(folder, set);
    }

    private sealed record Found(ZipFolder Folder, FileSet Set);

    private sealed class MeteredFile(string path)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
    {
        public long Allowance { get; set; } = long.MaxValue;

        /// <summary>In a subclass of FileStream, every other read comes through this one.</summary>
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            Allowance -= read;
            return Allowance >= 0 ? read : throw TooManyEntries();
        }
    }
}

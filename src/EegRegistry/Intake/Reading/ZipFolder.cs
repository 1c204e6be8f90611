using System.IO.Compression;
using System.IO.Hashing;
using EegRegistry.Signals.Sets;

namespace EegRegistry.Intake.Reading;

/// <summary>The entries of one folder of a zip, by their bare names.</summary>
internal sealed class ZipFolder(Dictionary<string, ZipArchiveEntry> entries) : SetFolder
{
    private const int LongestName = 255;

    /// <summary>Hidden files, such as those that macOS adds, are left out.</summary>
    /// <exception cref="InvalidDataException">Two entries have one name.</exception>
    public static IEnumerable<ZipFolder> Of(IEnumerable<ZipArchiveEntry> all) =>
        from entry in all
        let name = NameIn(entry.FullName)
        where name is [not '.', ..] && name.Length <= LongestName && !name.Any(char.IsControl)
        group (name, entry) by entry.FullName[..^name.Length] into folder
        select new ZipFolder(
            folder.DistinctBy(item => item.name).Count() == folder.Count()
                ? folder.ToDictionary()
                : throw new InvalidDataException()
        );

    public ZipArchiveEntry Entry(string name) => entries[name];

    public override byte[] Start(string name, int mostBytes)
    {
        using var content = entries[name].Open();
        byte[] start = new byte[Math.Clamp(entries[name].Length, 0, mostBytes)];
        return start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    /// <summary>
    /// .NET does not check an entry's checksum, and a damaged one would give wrong samples without a word.
    /// </summary>
    /// <exception cref="InvalidDataException">It is not as the directory says.</exception>
    public void Verify(string name)
    {
        var entry = entries[name];
        using var content = entry.Open();
        var checksum = new Crc32();
        byte[] buffer = new byte[1 << 16];
        long left = entry.Length;
        for (int read; left >= 0 && (read = content.Read(buffer)) > 0; left -= read)
        {
            checksum.Append(buffer.AsSpan(0, read));
        }

        if (left != 0 || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException();
        }
    }

    protected override IEnumerable<string> List() => entries.Keys;
}

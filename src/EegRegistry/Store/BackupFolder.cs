using System.Data.Common;
using System.Text;

namespace EegRegistry.Store;

/// <summary>What lies where in a backup, and whether it is still whole. It needs no registry.</summary>
internal sealed class BackupFolder(string folder)
{
    public const string DatabaseFile = "registry.db";

    /// <summary>
    /// Of the database and the PDFs, as sha256sum writes them. An original's name is its own checksum.
    /// </summary>
    public const string Checksums = "checksums.txt";

    private const string MarkFile = "eegreg-backup.txt";
    private const int HashLength = 64;

    public Archive Archive { get; } = new(Path.Combine(folder, "archive"));

    public string DatabasePath => At(DatabaseFile);

    public bool IsClaimed => File.Exists(At(MarkFile));

    public string ReportAt(string path) => At($"reports/{path}");

    public void Claim(string identity)
    {
        string mark = $"A backup of eegreg registry {identity}. `eegreg restore` reads it.\n";
        if (IsClaimed && File.ReadAllText(At(MarkFile)) == mark)
        {
            return;
        }

        // A disk's own folder does not count, nor what an attempt left that was killed at once.
        var entries = Directory.EnumerateFileSystemEntries(Files.PrivateFolder(folder)).Select(Path.GetFileName);
        if (entries.Any(name => name != "lost+found" && Path.GetExtension(name) != Files.TemporarySuffix))
        {
            throw new RegistryException(
                $"{folder} is neither empty nor an earlier backup of this registry. Choose another folder."
            );
        }

        Files.Write(At(MarkFile), Encoding.UTF8.GetBytes(mark));
    }

    /// <summary>Puts the new database in place, and drops what it no longer names, such as what was erased.</summary>
    public void Finish(string snapshot, List<string> originals, List<string> reports)
    {
        // Whenever this is cut short, no checksum is of another database than the one beside it.
        File.Delete(At(Checksums));
        Disk.SyncFolder(folder);
        Disk.Move(snapshot, DatabasePath);
        var names = reports
            .Select(path => $"reports/{path}")
            .Prepend(DatabaseFile)
            .Where(name => File.Exists(At(name)));
        Files.Write(
            At(Checksums),
            Encoding.UTF8.GetBytes(string.Concat(names.Select(name => $"{Archive.HashOf(At(name))}  {name}\n")))
        );
        Prune(Archive.Folder, originals.Select(Archive.PathOf));
        Prune(At("reports"), reports.Select(ReportAt));
    }

    public void RequireFinished()
    {
        if (!File.Exists(DatabasePath))
        {
            throw new RegistryException($"{folder} holds no finished backup: it has no {DatabaseFile}.");
        }
    }

    public string? DatabaseFault() => Mismatches(name => name == DatabaseFile).FirstOrDefault();

    public IEnumerable<string> ReportFaults() => Mismatches(name => name != DatabaseFile);

    /// <summary>Reads every byte, and changes none.</summary>
    public Verification Verify(IProgress<double>? progress, CancellationToken cancellation)
    {
        RequireFinished();
        List<string> faults = [.. Mismatches(_ => true)];
        List<string> originals = [];
        try
        {
            using var database = Database.Frozen(DatabasePath, TimeProvider.System);
            faults.AddRange(database.Read(Verification.SqliteFaults));
            originals = Backups.Contents(database).Originals;
        }
        catch (DbException error)
        {
            faults.Add($"The backup's database cannot be read: {error.Message}");
        }

        foreach (var (at, sha256) in originals.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (Archive.FaultOf(sha256) is { } fault)
            {
                faults.Add($"The original {Archive.PathOf(sha256)} {fault}. The next backup to this folder mends it.");
            }

            progress?.Report((at + 1.0) / originals.Count);
        }

        string[] warnings = File.Exists(At(Checksums))
            ? []
            : ["This backup has no checksums, so its PDFs were not checked."];
        return new Verification(originals.Count, faults, warnings);
    }

    private static void Prune(string within, IEnumerable<string> kept)
    {
        var present = Directory
            .GetFiles(Files.PrivateFolder(within), "*", SearchOption.AllDirectories)
            .Select(Path.GetFullPath);
        foreach (string path in present.Except(kept.Select(Path.GetFullPath)))
        {
            File.Delete(path);
        }
    }

    private IEnumerable<string> Mismatches(Func<string, bool> isWanted) =>
        from line in File.Exists(At(Checksums)) ? File.ReadAllLines(At(Checksums)) : []
        let name = line[Math.Min(line.Length, HashLength)..].Trim()
        where
            isWanted(name)
            && !(File.Exists(At(name)) && line.StartsWith(Archive.HashOf(At(name)), StringComparison.Ordinal))
        select $"{At(name)} is missing or damaged.";

    private string At(string name) => Path.Combine(folder, name);
}

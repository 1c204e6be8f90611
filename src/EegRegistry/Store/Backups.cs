namespace EegRegistry.Store;

/// <summary>
/// A backup is a folder: the database as one SQLite file, whichever engine it came from, with the originals and reports
/// that it names. The database is put in place last, so a backup that was cut short leaves the earlier one whole.
/// </summary>
internal sealed class Backups(Registry registry)
{
    private const string DatabaseFile = "registry.db",
        Marker = "eegreg-backup.txt";

    /// <summary>
    /// Writes a backup, or brings an earlier one of this registry up to date. Returns how many originals it holds.
    /// </summary>
    public int Write(string folder, CancellationToken cancellation)
    {
        string marker = Path.Combine(Files.PrivateFolder(folder), Marker);
        string identity =
            "A backup of eegreg registry "
            + $"{registry.Database.Read(db => SettingQueries.KeyedHash(db.Secret(), "backup"))[..16]}. "
            + "`eegreg restore` reads it.\n";
        if (
            Directory.EnumerateFileSystemEntries(folder).Any()
            && !(File.Exists(marker) && File.ReadAllText(marker) == identity)
        )
        {
            throw new RegistryException(
                $"{folder} is neither empty nor an earlier backup of this registry. Choose another folder."
            );
        }

        File.WriteAllText(marker, identity);
        var archive = new Archive(Path.Combine(folder, "archive"));
        for (int attempt = 1; ; attempt++)
        {
            string snapshot = Files.TemporaryIn(folder);
            try
            {
                var (originals, reports) = Snapshot(snapshot);
                string[] lost =
                [
                    .. originals.Where(sha256 =>
                        !File.Exists(archive.PathOf(sha256))
                        && !CopyOriginal(registry.Archive, archive, sha256, cancellation)
                    ),
                ];

                // A longer version may have replaced an original since the snapshot.
                if (lost.Length > 0 && attempt < 3)
                {
                    continue;
                }

                reports.ForEach(path =>
                    CopyReport(ReportFolders.FullPath(registry.Home, path), Path.Combine(folder, "reports", path))
                );
                File.Move(snapshot, Path.Combine(folder, DatabaseFile), overwrite: true);
                Prune(archive.Folder, originals.Select(archive.PathOf));
                Prune(Path.Combine(folder, "reports"), reports.Select(path => Path.Combine(folder, "reports", path)));
                return lost.Length == 0
                    ? originals.Count
                    : throw new RegistryException(
                        $"The backup is written, but lacks {Prose.Count(lost.Length, "original")}, "
                            + "missing or damaged in the archive. `eegreg verify` says which."
                    );
            }
            finally
            {
                Files.DeleteTemporaries(folder);
            }
        }
    }

    /// <summary>Fills this home's empty registry. Returns what is missing or damaged in the backup.</summary>
    public List<string> Restore(string folder, CancellationToken cancellation)
    {
        if (!File.Exists(Path.Combine(folder, DatabaseFile)))
        {
            throw new RegistryException($"{folder} holds no finished backup: it has no {DatabaseFile}.");
        }

        registry.Database.Write(DatabaseCopy.RequireEmpty);
        List<string> faults = [];
        WithCopyOf(Path.Combine(folder, DatabaseFile), isLive: false, source =>
        {
            var (originals, reports) = Contents(source);
            var archive = new Archive(Path.Combine(folder, "archive"));
            faults.AddRange(
                originals
                    .Where(sha256 => !CopyOriginal(archive, registry.Archive, sha256, cancellation))
                    .Select(sha256 => $"The original {sha256} is missing or damaged in the backup.")
            );
            reports.ForEach(path =>
                CopyReport(Path.Combine(folder, "reports", path), ReportFolders.FullPath(registry.Home, path))
            );

            // The bundles beside the PDFs are not in a backup; the export job writes them again.
            source.Write(db => db.OweAllExports());
            DatabaseCopy.Run(source, registry.Database);
        });
        return faults;
    }

    /// <summary>
    /// Copies a SQLite registry into this home's empty database, and leaves it unchanged. Returns the number of rows.
    /// </summary>
    public long CopyFrom(string sqlitePath)
    {
        long rows = 0;
        WithCopyOf(
            File.Exists(sqlitePath) ? sqlitePath : throw new RegistryException($"{sqlitePath}: there is no such file."),
            isLive: true,
            source => rows = DatabaseCopy.Run(source, registry.Database)
        );
        return rows;
    }

    private static (List<string> Originals, List<string> Reports) Contents(Database database) =>
        database.Read(db =>
            (
                db.Originals().Where(original => original.IsArchived).Select(original => original.Sha256).ToList(),
                db.AllReports().ConvertAll(report => report.Path)
            )
        );

    private static bool CopyOriginal(Archive from, Archive to, string sha256, CancellationToken cancellation)
    {
        using var staged = File.Exists(from.PathOf(sha256)) ? to.Stage(from.PathOf(sha256), cancellation) : null;
        if (staged?.Sha256 == sha256)
        {
            to.Keep(staged);
        }

        return staged?.Sha256 == sha256;
    }

    /// <summary>A name can be used again after an erasure, so the content is compared.</summary>
    private static void CopyReport(string from, string to)
    {
        if (File.Exists(from) && !(File.Exists(to) && Archive.HashOf(to) == Archive.HashOf(from)))
        {
            Files.Write(to, File.ReadAllBytes(from));
        }
    }

    /// <summary>What was erased from the registry leaves the backup too.</summary>
    private static void Prune(string folder, IEnumerable<string> kept) =>
        Directory
            .GetFiles(Files.PrivateFolder(folder), "*", SearchOption.AllDirectories)
            .Select(Path.GetFullPath)
            .Except(kept.Select(Path.GetFullPath))
            .ToList()
            .ForEach(File.Delete);

    private (List<string> Originals, List<string> Reports) Snapshot(string path)
    {
        using var copy = Database.Sqlite(path, registry.Clock);
        if (registry.Database.IsSqlite)
        {
            registry.Database.Execute("vacuum into @path", new { path });
        }
        else
        {
            Migrations.Apply(copy);
            DatabaseCopy.Run(registry.Database, copy);
            copy.Execute("pragma wal_checkpoint(truncate)");
        }

        var contents = Contents(copy);
        using var written = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        written.Flush(flushToDisk: true);
        return contents;
    }

    /// <summary>Works on a copy, because the source may need a migration first.</summary>
    /// <param name="isLive">The file may have a write-ahead log, so SQLite has to do the copying.</param>
    private void WithCopyOf(string sqlitePath, bool isLive, Action<Database> use)
    {
        string folder = Files.PrivateFolder(Path.Combine(registry.Home.Data, $"copy-{Guid.NewGuid():N}")),
            path = Path.Combine(folder, DatabaseFile);
        try
        {
            if (isLive)
            {
                using var live = Database.Sqlite(Path.GetFullPath(sqlitePath), registry.Clock);
                live.Execute("vacuum into @path", new { path });
            }
            else
            {
                File.Copy(sqlitePath, path);
            }

            using var source = Database.Sqlite(path, registry.Clock);
            Migrations.Apply(source);
            use(
                source.Read(db => db.Profile(ProfileRole.Active)) is null
                    ? throw new RegistryException($"{sqlitePath} is not a registry.")
                    : source
            );
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}

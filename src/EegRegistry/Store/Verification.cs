namespace EegRegistry.Store;

/// <summary>The result of checking the database, every stored result and every archived original.</summary>
internal sealed record Verification(int Originals, IReadOnlyList<string> Faults, IReadOnlyList<string> Warnings)
{
    public static Verification Of(
        Registry registry,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var database = registry.Database;
        List<string> faults = database.IsSqlite ? database.Read(SqliteFaults) : [];
        foreach (var patient in database.Read(db => db.Patients()))
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                database.Read(db => db.Dossier(patient));
            }
            catch (Exception error) when (error is InvalidDataException or System.Text.Json.JsonException)
            {
                faults.Add($"The stored results of patient {patient.Code} cannot be read. Restore a backup.");
            }
        }

        var originals = database.Read(db => db.Originals()).FindAll(original => original.IsArchived);
        foreach (var (at, original) in originals.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            string path = registry.Archive.PathOf(original.Sha256);
            string? fault =
                !File.Exists(path) ? "is missing"
                : Archive.HashOf(path) != original.Sha256 ? "no longer has its hash"
                : null;
            if (fault is not null && database.Read(db => db.Original(original.Sha256)) is { IsArchived: true })
            {
                faults.Add(
                    $"The original of recording {original.RecordingId} {fault}: "
                        + $"{path}. Copy it back from a backup, or put the file in the inbox again."
                );
            }

            progress?.Report((at + 1.0) / originals.Count);
        }

        int gone = database
            .Read(db => db.AllReports())
            .Count(report => !File.Exists(ReportFolders.FullPath(registry.Home, report.Path)));
        return new Verification(
            originals.Count,
            faults,
            gone > 0
                ? [$"{Prose.Count(gone, "PDF")} that the registry wrote can no longer be found in the reports folder."]
                : []
        );
    }

    private static List<string> SqliteFaults(Session db) =>
        [
            .. db.List<string>("pragma integrity_check")
                .Where(line => line != "ok")
                .Select(line => $"The database is damaged: {line}. Restore a backup."),
            .. db.List<string>("select distinct \"table\" from pragma_foreign_key_check")
                .Select(table => $"Rows of the table {table} refer to rows that are not there. Restore a backup."),
        ];
}

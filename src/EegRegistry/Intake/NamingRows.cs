using EegRegistry.Intake.Tables;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>A row that applies to a recording's file.</summary>
/// <param name="Source">The table and the row, for messages.</param>
internal sealed record AppliedRow(string Source, string? Code, FileFacts Facts)
{
    public bool SaysTheSameAs(AppliedRow other) => Code == other.Code && Json.Write(Facts) == Json.Write(other.Facts);
}

/// <summary>Finds the rows of recordings tables, events files and summary files that name a file.</summary>
internal static class NamingRows
{
    public static List<AppliedRow> Of(Session db, InboxFile file, List<Problem> problems)
    {
        if (!file.IsCurrent)
        {
            return Json.Read<List<AppliedRow>>(file.AppliedRows);
        }

        List<SourceRow> rows = [];
        foreach (var row in Terms.NamesOf(file.Path).SelectMany(db.RowsCalled))
        {
            var named = Candidates(db, row);
            if (!named.Exists(candidate => candidate.Path == file.Path))
            {
                continue;
            }

            if (named.DistinctBy(candidate => candidate.RecordingId).Count() == 1)
            {
                rows.Add(row);
            }
            else
            {
                problems.Add(
                    Problem.Warn(
                        "row-names-several",
                        $"{SourceOf(row)} could mean this file or another of the same name, so it is not applied.",
                        "Give the file's folder in that row."
                    )
                );
            }
        }

        return
        [
            .. rows.GroupBy(row => row.Kind)
                .SelectMany(kind =>
                    kind.Where(row =>
                        !row.IsFaded
                        || kind.All(other => other.IsFaded)
                        || row is { Kind: RowKind.Marks, IsMissing: false }
                    )
                )
                .OrderByDescending(row => row.Path, StringComparer.Ordinal)
                .ThenBy(row => row.RowKey, StringComparer.Ordinal)
                .Select(row => new AppliedRow(SourceOf(row), row.StatedCode, row.Read<FileFacts>())),
        ];
    }

    private static string SourceOf(SourceRow row) => row.Place.Length > 0 ? $"{row.Path}, {row.Place}" : row.Path;

    /// <summary>The files that a row could mean: of all with that name, those that fit it most closely.</summary>
    private static List<(string Path, long RecordingId)> Candidates(Session db, SourceRow row)
    {
        string term = row.Term!,
            folder = Terms.FolderOf(row.Path);
        var files = db.FilesCalled(term);
        if (term.StartsWith(Terms.EventsPrefix, StringComparison.Ordinal))
        {
            return files;
        }

        // A table in a patient's folder speaks of that folder alone, unless it names a patient or a folder.
        bool local =
            row.StatedCode is null
            && !term.Contains('/')
            && folder
                .Split('/')
                .SelectMany(Identification.CodesOfFolder)
                .Any(code => db.Patient(code) is { Origin: not Origin.None });
        Func<string, bool>[] fits =
        [
            path => Terms.IsAt(path, folder, term),
            path => Terms.IsAt(path, "", term) && !local,
            path =>
                row.StatedCode is { } code
                && path.Split('/')[..^1].SelectMany(Identification.CodesOfFolder).Contains(code),
            path => path.StartsWith(folder, StringComparison.Ordinal),
            _ => !local,
        ];
        return fits.Select(fit => files.FindAll(file => fit(file.Path))).FirstOrDefault(found => found.Count > 0) ?? [];
    }
}

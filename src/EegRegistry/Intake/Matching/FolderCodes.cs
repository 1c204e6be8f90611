using EegRegistry.Signals.Recordings;

namespace EegRegistry.Intake.Matching;

/// <summary>The patient ids that folders' names could be.</summary>
internal static class FolderCodes
{
    private const string BidsPrefix = "sub-";

    public static string[] Of(string folder) => Bids(folder) is { } code ? [folder, code] : [folder];

    /// <summary>Those of every folder above a file, the nearest first.</summary>
    public static IEnumerable<string> Above(string path) => path.Split('/')[..^1].Reverse().SelectMany(Of);

    /// <summary>007 for <c>sub-007</c>; null for any other folder.</summary>
    public static string? Bids(string folder) =>
        folder.StartsWith(BidsPrefix, StringComparison.Ordinal)
            ? HeaderPatient.Known(folder[BidsPrefix.Length..])
            : null;
}

using System.Text.RegularExpressions;

namespace EegRegistry.Intake.Reading;

/// <summary>What a path says in the Brain Imaging Data Structure.</summary>
internal static partial class Bids
{
    /// <summary>
    /// Processed copies and the machines' own files, of EEGs that the data set has once more as raw data.
    /// </summary>
    public static bool IsDerived(string path) =>
        path.Split('/')[..^1].Any(folder => folder is "derivatives" or "sourcedata");

    /// <summary>"scans" for sub-01_scans.tsv, and "participants" for participants.tsv.</summary>
    public static string SuffixOf(string path) => StemOf(path).Split('_')[^1];

    /// <summary>Whether its name is made of entities and a suffix, as sub-01_task-rest_eeg.json is.</summary>
    public static bool IsNamedByEntities(string path) => EntityName().IsMatch(StemOf(path));

    /// <summary>One of the files that describe a data set, and hold nothing that the registry reads.</summary>
    public static bool IsSidecar(string path)
    {
        if (DataSetFile().IsMatch(Path.GetFileName(path)))
        {
            return true;
        }

        bool isRead =
            path.EndsWith(".tsv", StringComparison.Ordinal)
            && SuffixOf(path) is "events" or "channels" or "scans" or "sessions";
        return IsNamedByEntities(path) && !isRead && SidecarEnding().IsMatch(path);
    }

    /// <summary>
    /// A table applies to every recording below it that has all its entities, such as sub-01 and task-rest.
    /// </summary>
    public static bool Applies(string entities, string recordingPath)
    {
        var own = recordingPath.Split('/')[..^1].Concat(StemOf(recordingPath).Split('_'));
        return !entities
            .Split('_', StringSplitOptions.RemoveEmptyEntries)
            .Except(own, StringComparer.OrdinalIgnoreCase)
            .Any();
    }

    /// <summary>The name without its suffix.</summary>
    public static string EntitiesOf(string path) => string.Join('_', StemOf(path).Split('_')[..^1]);

    private static string StemOf(string path) => Path.GetFileName(path).Split('.')[0];

    [GeneratedRegex("^(sub|task|ses)-[A-Za-z0-9+]+(_[a-z]+-[A-Za-z0-9+-]+)*_[A-Za-z0-9]+$")]
    private static partial Regex EntityName();

    [GeneratedRegex(
        @"^(dataset_description\.json|(README|CHANGES|LICENSE)(\.(md|txt|rst))?|CITATION\.cff|(samples|scans|sessions|events)\.json)$"
    )]
    private static partial Regex DataSetFile();

    [GeneratedRegex(@"\.(json|tsv|tsv\.gz|nii|nii\.gz|bval|bvec|pos|jpg|png)$")]
    private static partial Regex SidecarEnding();
}

using System.Text.RegularExpressions;

namespace EegRegistry.Clinical;

/// <summary>The diagnoses that have a code. Any other is kept as typed.</summary>
internal static partial class Diagnoses
{
    public const string Epilepsy = "epilepsy";
    public const string EpilepsyCode = "84757009";

    private const string Doose = "Doose syndrome";

    private static readonly (string Name, string Snomed, string[] Spellings)[] Known =
    [
        ("Lennox-Gastaut syndrome", "230418006", ["lennoxgastaut", "lgs"]),
        ("West syndrome", "28055006", ["west", "wests"]),
        ("Dravet syndrome", "230437002", ["dravet", "dravets"]),
        (Doose, "230421008", ["doose"]),
        (Epilepsy, EpilepsyCode, ["epilepsy"]),
    ];

    public static IEnumerable<string> Names => Known.Select(known => known.Name);

    /// <summary>One spelling for each known diagnosis, so that peers find each other.</summary>
    public static string Canonical(string text)
    {
        string key = Filler().Replace(text.ToLowerInvariant(), "");
        return Array.Find(Known, known => known.Spellings.Contains(key)).Name ?? text;
    }

    public static string? FromSnomed(string code) => Array.Find(Known, known => known.Snomed == code).Name;

    /// <summary>
    /// The code to export. Doose syndrome's own rests on one second-hand source, so it goes out as epilepsy.
    /// </summary>
    public static string? SnomedOf(string name) =>
        name == Doose ? EpilepsyCode : Array.Find(Known, known => known.Name == name).Snomed;

    /// <summary>How much a condition from an EHR says about a child's epilepsy; 0 for an unrelated one.</summary>
    public static int Specificity(string name) =>
        name == Epilepsy ? 2
        : SnomedOf(name) is not null ? 4
        : name.Contains("epilep", StringComparison.OrdinalIgnoreCase) ? 3
        : name.Contains("seizure", StringComparison.OrdinalIgnoreCase)
        || name.Contains("infantile spasm", StringComparison.OrdinalIgnoreCase)
            ? 1
        : 0;

    [GeneratedRegex(@"syndrome|\(disorder\)|\W")]
    private static partial Regex Filler();
}

using System.Text.RegularExpressions;
using EegRegistry.Configuration;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>
/// What the references of one FHIR file stand for. Patient/1 of one server is not Patient/1 of another, so a reference
/// keeps its server's base URL, unless that is the clinic's own.
/// </summary>
internal sealed partial class FhirReferences(Settings settings)
{
    private const int MostCharacters = 300;

    private readonly string[] _ownBases =
    [
        .. new[] { settings.Intake.FhirBase, settings.Fhir.Server }.Where(url => url.Length > 0).Select(Plain),
    ];

    /// <summary>The patient id or the drug behind each key. It is empty where the key cannot be trusted.</summary>
    private readonly Dictionary<string, string> _meanings = [];

    /// <summary>The keys of the resources that came without a server.</summary>
    private readonly HashSet<string> _unplaced = [];

    /// <summary>The keys that other files may know a resource by.</summary>
    public List<string> KeysOf(FoundResource found)
    {
        if (found.LocalName is not { } name)
        {
            return [];
        }

        string placed = KeyOf(name, found);
        bool isForeign = placed != name && _ownBases.Length > 0;
        return isForeign ? [placed] : [.. new[] { name, placed }.Distinct()];
    }

    /// <param name="meaning">Empty for a resource that is there, but held.</param>
    public void Add(FoundResource found, string meaning)
    {
        var keys = KeysOf(found);
        if (keys is [var only] && only == found.LocalName && !Absolute().IsMatch(found.FullUrl ?? ""))
        {
            _unplaced.Add(only);
        }

        foreach (string key in found.FullUrl is null ? keys : keys.Union([KeyOf(found.FullUrl, found)]))
        {
            // A reference that stands for two things stands for neither.
            _meanings[key] = _meanings.GetValueOrDefault(key, meaning) == meaning ? meaning : "";
        }
    }

    /// <summary>Null when this file does not say, and empty when what it says cannot be trusted.</summary>
    public string? MeaningOf(string reference, FoundResource from) =>
        _meanings.GetValueOrDefault(KeyOf(reference, from))
        ?? (_unplaced.Contains(reference) ? _meanings[reference] : null);

    /// <summary>A relative reference is to the server of the resource that makes it.</summary>
    public string KeyOf(string reference, FoundResource from)
    {
        var link = Link().Match(reference);
        if (!link.Success)
        {
            return Prose.Shorten(reference, MostCharacters);
        }

        string server = Plain(
            link.Groups["base"].Success
                ? link.Groups["base"].Value
                : Link().Match(from.FullUrl ?? "").Groups["base"].Value
        );
        string name = link.Groups["name"].Value;
        return Prose.Shorten(
            server.Length == 0 || _ownBases.Contains(server) ? name : $"{server}/{name}",
            MostCharacters
        );
    }

    private static string Plain(string url) => Absolute().Replace(url, "").TrimEnd('/').ToLowerInvariant();

    [GeneratedRegex(
        @"^(?<base>https?://.+?/)?(?<name>[A-Z][A-Za-z]+/[^/]+)(/_history/[^/]+)?$",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Link();

    [GeneratedRegex("^https?://", RegexOptions.IgnoreCase)]
    private static partial Regex Absolute();
}

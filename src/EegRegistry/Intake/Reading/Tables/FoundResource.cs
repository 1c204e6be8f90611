using System.Globalization;
using System.Text.Json;
using EegRegistry.Clinical;
using EegRegistry.Interchange;

namespace EegRegistry.Intake.Reading.Tables;

/// <param name="FullUrl">The URL that its bundle gave it.</param>
/// <param name="Number">Its place in the file, from 1.</param>
internal sealed record FoundResource(JsonElement Resource, string? FullUrl, int Number)
{
    public const string PlacePrefix = "resource ";

    public string? Type { get; } = Resource.Text("resourceType");

    public string Place => $"{PlacePrefix}{Number} ({Type})";

    /// <summary>Such as Patient/1; null without an id.</summary>
    public string? LocalName => Resource.Text("id") is { } id ? Prose.Shorten($"{Type}/{id}", 300) : null;

    public ResourceVersion? Version
    {
        get
        {
            bool isDated = DateTimeOffset.TryParse(
                Resource.Text("meta.lastUpdated"),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var updated
            );
            return LocalName is { } name ? new ResourceVersion(name, isDated ? updated : null) : null;
        }
    }

    /// <summary>The first of these fields that a part of the resource has.</summary>
    public PartialDate? Date(JsonElement part, params string[] paths)
    {
        if (paths.Select(path => part.Text(path)).OfType<string>().FirstOrDefault() is not { } text)
        {
            return null;
        }

        return FhirJson.Date(text)
            ?? throw Hold(
                "row-date",
                $"{Problem.Quote(text)} is not a FHIR date.",
                "Correct it in the EHR, and export again."
            );
    }

    public ProblemException Hold(string code, string cause, string remedy) =>
        new(Problem.Hold(code, cause, remedy).At(Place));
}

using System.Text;
using System.Text.Json;
using EegRegistry.Interchange;

namespace EegRegistry.Intake.Reading.Tables;

/// <param name="FullUrl">The URL that its bundle gave it.</param>
internal sealed record FoundResource(JsonElement Resource, string? FullUrl);

/// <summary>Finds the resources in a Bundle, a single resource or NDJSON.</summary>
internal static class FhirResources
{
    public static List<FoundResource> In(string text)
    {
        if (!text.Contains("\"resourceType\"", StringComparison.Ordinal))
        {
            throw new ProblemException(
                Problem.Ignore(
                    "table-unknown",
                    "This JSON file holds no FHIR resource.",
                    "If it should, export it as a FHIR R4 Bundle or as NDJSON."
                )
            );
        }

        List<FoundResource> found = [];
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var options = new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = TableLimits.JsonDepth + 1 };
        try
        {
            CheckSize(new Utf8JsonReader(bytes, options));
            for (var reader = new Utf8JsonReader(bytes, options); reader.Read(); )
            {
                Collect(JsonElement.ParseValue(ref reader), null, found);
            }
        }
        catch (JsonException error)
        {
            throw new ProblemException(
                Problem
                    .Reject("table-unreadable", "The JSON is damaged or cut short.", "Export it again.")
                    .At($"line {error.LineNumber + 1}")
            );
        }

        return found;
    }

    private static void Collect(JsonElement resource, string? url, List<FoundResource> found)
    {
        if (resource.ValueKind == JsonValueKind.Array)
        {
            resource.EnumerateArray().ToList().ForEach(item => Collect(item, null, found));
        }
        else if (resource.Text("resourceType") == "Bundle")
        {
            resource.Items("entry").ForEach(entry => Collect(entry.At("resource"), entry.Text("fullUrl"), found));
        }
        else
        {
            found.Add(new FoundResource(resource, url));
        }
    }

    private static void CheckSize(Utf8JsonReader reader)
    {
        for (long tokens = 0; reader.Read(); )
        {
            TableLimits.Check(++tokens, TableLimits.Cells, "JSON tokens");
            TableLimits.Check(reader.CurrentDepth + 1, TableLimits.JsonDepth, "levels of nesting");
        }
    }
}

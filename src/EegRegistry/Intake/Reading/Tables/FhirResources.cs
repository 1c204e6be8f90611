using System.Text;
using System.Text.Json;
using EegRegistry.Interchange;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Finds the resources in a Bundle, a single resource or NDJSON.</summary>
internal static class FhirResources
{
    private static readonly Problem OnePage = Problem.Warn(
        "export-partial",
        "This is one page of a search, and more pages follow.",
        "Put every page in the inbox, or drugs and diagnoses will be missing."
    );

    public static List<FoundResource> In(string text, List<Problem> problems)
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
                Collect(JsonElement.ParseValue(ref reader), null, found, problems);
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

    private static void Collect(JsonElement resource, string? url, List<FoundResource> found, List<Problem> problems)
    {
        if (resource.ValueKind == JsonValueKind.Array)
        {
            resource.EnumerateArray().ToList().ForEach(item => Collect(item, null, found, problems));
        }
        else if (resource.Text("resourceType") == "Bundle")
        {
            if (resource.Items("link").Exists(link => link.Text("relation") == "next") && !problems.Contains(OnePage))
            {
                problems.Add(OnePage);
            }

            resource
                .Items("entry")
                .ForEach(entry => Collect(entry.At("resource"), entry.Text("fullUrl"), found, problems));
        }
        else
        {
            found.Add(new FoundResource(resource, url, found.Count + 1));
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

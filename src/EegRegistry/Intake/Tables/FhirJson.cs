using System.Globalization;
using System.Text;
using System.Text.Json;

namespace EegRegistry.Intake.Tables;

/// <summary>
/// Finds the resources in FHIR JSON and reads their fields. The FHIR library's parser is not used here:
/// a fault in a resource that we never read must not cost the ones that we do.
/// </summary>
internal static class FhirJson
{
    /// <summary>Every resource of a Bundle, a single resource or NDJSON, with the URL that its bundle gave it.</summary>
    public static List<(JsonElement Resource, string? FullUrl)> Resources(string text)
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

        List<(JsonElement, string?)> found = [];
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var options = new JsonReaderOptions { AllowMultipleValues = true, MaxDepth = TableLimits.JsonDepth + 1 };
        try
        {
            CheckSize(new Utf8JsonReader(bytes, options));
            for (var reader = new Utf8JsonReader(bytes, options); reader.Read(); )
            {
                Collect(JsonElement.ParseValue(ref reader), null);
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

        void Collect(JsonElement resource, string? url)
        {
            if (resource.ValueKind == JsonValueKind.Array)
            {
                resource.EnumerateArray().ToList().ForEach(item => Collect(item, null));
            }
            else if (resource.Text("resourceType") == "Bundle")
            {
                resource.Items("entry").ForEach(entry => Collect(entry.At("resource"), entry.Text("fullUrl")));
            }
            else
            {
                found.Add((resource, url));
            }
        }
    }

    /// <summary>The element at a dotted path. A list on the way stands for its first item; what is absent is undefined.</summary>
    public static JsonElement At(this JsonElement element, string path) =>
        path.Split('.')
            .Aggregate(element, (parent, name) =>
                (parent.ValueKind == JsonValueKind.Array ? parent.EnumerateArray().FirstOrDefault() : parent)
                    is { ValueKind: JsonValueKind.Object } item
                && item.TryGetProperty(name, out var child)
                    ? child
                    : default
            );

    public static List<JsonElement> Items(this JsonElement element, string path) =>
        element.At(path) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    public static string? Text(this JsonElement element, string path) => element.At(path).Text();

    public static string? Text(this JsonElement element)
    {
        try
        {
            return
                element.ValueKind == JsonValueKind.String && Sheet.Clean(element.GetString()!) is { Length: > 0 } text
                ? text
                : null;
        }
        catch (InvalidOperationException)
        {
            return null; // half of a surrogate pair
        }
    }

    /// <summary>Some systems write a number as a string.</summary>
    public static double? Number(this JsonElement element, string path) =>
        double.TryParse(
            element.At(path) is { ValueKind: JsonValueKind.Number } number ? number.GetRawText() : element.Text(path),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        ) && double.IsFinite(value)
            ? value
            : null;

    private static void CheckSize(Utf8JsonReader reader)
    {
        for (long tokens = 0; reader.Read(); )
        {
            TableLimits.Check(++tokens, TableLimits.Cells, "JSON tokens");
            TableLimits.Check(reader.CurrentDepth + 1, TableLimits.JsonDepth, "levels of nesting");
        }
    }
}

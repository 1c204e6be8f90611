using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EegRegistry.Clinical;

namespace EegRegistry.Interchange;

/// <summary>
/// Reads the fields of FHIR JSON. The FHIR library's parser is not used here:
/// a fault in a resource that we never read must not cost the ones that we do.
/// </summary>
internal static partial class FhirJson
{
    /// <summary>
    /// The element at a dotted path. A list on the way stands for its first item; what is absent is undefined.
    /// </summary>
    public static JsonElement At(this JsonElement element, string path) => path.Split('.').Aggregate(element, Child);

    public static List<JsonElement> Items(this JsonElement element, string path) =>
        element.At(path) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    public static bool Has(this JsonElement element, string path) =>
        element.At(path).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>Some systems write a boolean as a string.</summary>
    public static bool IsTrue(this JsonElement element, string path) =>
        element.At(path).ValueKind == JsonValueKind.True || element.Text(path) == "true";

    /// <summary>Whether a CodeableConcept has one of these codes, in any system.</summary>
    public static bool HasCode(this JsonElement concept, params string[] codes) =>
        concept.Items("coding").Exists(coding => codes.Contains(coding.Text("code")));

    public static string? Text(this JsonElement element, string path) => element.At(path).Text();

    public static string? Text(this JsonElement element)
    {
        try
        {
            return
                element.ValueKind == JsonValueKind.String
                && ForeignText.Clean(element.GetString()!) is { Length: > 0 } text
                ? text
                : null;
        }
        catch (InvalidOperationException)
        {
            return null; // half of a surrogate pair
        }
    }

    /// <summary>
    /// Text of any length, as it is. A server's error can be a whole stack trace, and a token can be as long.
    /// </summary>
    public static string? LongText(this JsonElement element, string path)
    {
        try
        {
            return element.At(path) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            return null;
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

    /// <summary>The date of a FHIR date or dateTime; null when the text is neither.</summary>
    public static PartialDate? Date(string text)
    {
        if (IsoDate().Match(text) is not { Success: true } match)
        {
            return null;
        }

        return PartialDate.Create(Part("year")!.Value, Part("month"), Part("day"));

        int? Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : null;
    }

    private static JsonElement Child(JsonElement parent, string name)
    {
        var item = parent.ValueKind == JsonValueKind.Array ? parent.EnumerateArray().FirstOrDefault() : parent;
        return item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out var child) ? child : default;
    }

    [GeneratedRegex(@"^(?<year>[0-9]{4})(-(?<month>[0-9]{2})(-(?<day>[0-9]{2}))?)?([T ]|$)")]
    private static partial Regex IsoDate();
}

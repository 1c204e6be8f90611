namespace EegRegistry.Clinical;

/// <summary>The units of a dose that we know the meaning of.</summary>
internal static class DoseUnits
{
    private static readonly Dictionary<string, string> Ucum = new(StringComparer.OrdinalIgnoreCase)
    {
        ["mg"] = "mg",
        ["g"] = "g",
        ["mcg"] = "ug",
        ["ug"] = "ug",
        ["ml"] = "mL",
        ["mg/kg"] = "mg/kg",
        ["mg/day"] = "mg/d",
        ["mg/kg/day"] = "mg/kg/d",
    };

    public static string? UcumOf(string? typed) => Ucum.GetValueOrDefault(typed ?? "");
}

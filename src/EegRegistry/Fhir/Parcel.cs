using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>One child's resources on their way out.</summary>
/// <param name="Pdf">Set when the report's was drawn just now.</param>
internal sealed record Parcel(List<OutboxItem> Items, byte[]? Pdf)
{
    /// <summary>Stands in a report for the path of that PDF.</summary>
    public const string FreshPdf = "fresh";
}

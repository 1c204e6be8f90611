namespace EegRegistry.Interchange;

/// <summary>Our own codes that an import must recognise in what an export wrote.</summary>
internal static class FhirTags
{
    /// <summary>The tag on a healthy control's Patient.</summary>
    public const string Control = "healthy-control";

    /// <summary>The category of a Condition that is the registry's own diagnosis.</summary>
    public const string Diagnosis = "registry-diagnosis";
}

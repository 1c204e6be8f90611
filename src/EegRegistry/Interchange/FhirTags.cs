namespace EegRegistry.Interchange;

/// <summary>Our own codes that an import must recognise in what an export wrote.</summary>
internal static class FhirTags
{
    /// <summary>The tag on a healthy control's Patient.</summary>
    public const string Control = "healthy-control";

    /// <summary>The category of a Condition that is the registry's own diagnosis.</summary>
    public const string Diagnosis = "registry-diagnosis";

    /// <summary>The category of a Procedure from the table of treatments.</summary>
    public const string Treatment = "registry-treatment";
}

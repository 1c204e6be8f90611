namespace EegRegistry.Answers;

/// <summary>Whether what is shown is about real people.</summary>
internal enum Provenance
{
    Real,
    Simulated,

    /// <summary>Data that the simulator did not make, in the demo's home.</summary>
    AmongSimulated,
}

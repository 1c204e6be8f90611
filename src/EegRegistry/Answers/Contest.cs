namespace EegRegistry.Answers;

/// <summary>The one rule for calling a year or a zone clear.</summary>
internal static class Contest
{
    /// <summary>The SD of five real baseline minutes of one patient.</summary>
    public const double Margin = 0.1;

    public const double RequiredSupport = 0.95;

    /// <summary>Why the leader is not clear; null when it is.</summary>
    /// <param name="lead">Over the next, in MSE index.</param>
    /// <param name="support">The share of resamples in which it also leads on BMSE.</param>
    public static string? Doubt(double lead, int slices, double support) =>
        lead < Margin ? $"the lead is {(lead < 0.01 ? "under 0.01" : $"{Math.Floor(lead * 100) / 100:0.00}")}, and a clear answer needs {Margin}"
        : slices < Bootstrap.FewestSlices ? $"it rests on only {Prose.Count(slices, "clean slice")}, and a clear answer needs {Bootstrap.FewestSlices}"
        : support < RequiredSupport ? $"BMSE agrees in only {Percent(support)} of resamples, and a clear answer needs {Percent(RequiredSupport)}"
        : null;

    public static string Grounds(double lead, double support) => $"it leads by {lead:0.00}, and BMSE agrees in {Percent(support)} of resamples";

    /// <summary>"1.48 to 1.61", or one number when both print alike.</summary>
    public static string Span(double low, double high) => string.Join(" to ", new[] { $"{low:0.00}", $"{high:0.00}" }.Distinct());

    private static string Percent(double share) => $"{Math.Floor(share * 100):0}%";
}

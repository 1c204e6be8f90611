namespace EegRegistry.Signals.Discharges;

/// <summary>
/// A discharge comes again from the same place, and an artefact seldom does. So a complex counts if it stands out and
/// two others like it do, or if it is part of a regular run.
/// </summary>
internal static class Recurrence
{
    private const double LeastLikeness = 0.8;
    private const int FewestAlike = 3;

    /// <summary>
    /// Its like is looked for among this many complexes on each side, which bounds the work on a long recording.
    /// </summary>
    private const int Reach = 200;

    private const int RunLength = 4;
    private const double LeastLikenessInRun = 0.85;

    /// <summary>From about 4.5 down to 1.4 Hz.</summary>
    private const double ShortestPeriodSeconds = 0.22,
        LongestPeriodSeconds = 0.7;

    private const double LargestPeriodRatio = 1.3;

    /// <param name="complexes">Those of a whole recording, in order of time.</param>
    public static List<Discharge> Candidates(List<Complex> complexes)
    {
        HashSet<Complex> accepted = new(ReferenceEqualityComparer.Instance);
        var outstanding = complexes.FindAll(complex => complex.StandsOut);
        accepted.UnionWith(outstanding.Where((_, at) => Recurs(outstanding, at)));
        for (int first = 0; first + RunLength <= complexes.Count; first++)
        {
            var run = complexes.Slice(first, RunLength);
            if (IsRegular(run))
            {
                accepted.UnionWith(run);
            }
        }

        return [.. complexes.Where(accepted.Contains).Select(complex => complex.Discharge)];
    }

    private static bool Recurs(List<Complex> complexes, int at)
    {
        int from = Math.Max(0, at - Reach);
        var alike = complexes
            .Skip(from)
            .Take(at + Reach - from)
            .Where(other => other.Likeness(complexes[at]) > LeastLikeness);
        return alike.Take(FewestAlike).Count() == FewestAlike;
    }

    private static bool IsRegular(List<Complex> run)
    {
        double[] periods = [.. run.Zip(run.Skip(1), (first, next) => next.Seconds - first.Seconds)];
        double shortest = periods.Min(),
            longest = periods.Max();
        return shortest >= ShortestPeriodSeconds
            && longest <= LongestPeriodSeconds
            && longest < LargestPeriodRatio * shortest
            && run.TrueForAll(complex => complex.Likeness(run[0]) > LeastLikenessInRun);
    }
}

using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace EegRegistry.Answers;

/// <summary>Where a value lies among those of <paramref name="Count"/> other children. A low percentile is a low entropy.</summary>
/// <param name="Group">Who they are, in words.</param>
internal sealed record Standing(double Percentile, int Count, string Group);

/// <summary>One visit set against other children's visits at about the same age, one visit for each child.</summary>
internal sealed class AgeMatch
{
    public const double WithinYears = 2;
    public const int FewestPeers = 5;

    private readonly Peer _child;
    private readonly int _visit;
    private readonly List<Match> _patients = [];

    /// <param name="others">Of the same montage.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AgeMatch(Peer child, int visit, List<Peer> others)
    {
        (_child, _visit) = (child, visit);
        List<Match> controls = [], sameDiagnosis = [];
        foreach (var other in others)
        {
            if (Nearest(other, child.Age(visit)) is >= 0 and var nearest && Difference(child.Mse(visit), other.Mse(nearest)) is { } difference)
            {
                var match = new Match(other, nearest, difference);
                (other.IsControl ? controls : _patients).Add(match);
                if (!other.IsControl && child.Diagnosis is not null && child.Diagnosis.Equals(other.Diagnosis, StringComparison.OrdinalIgnoreCase))
                {
                    sameDiagnosis.Add(match);
                }
            }
        }

        bool alike = sameDiagnosis.Count >= FewestPeers;
        _patients = alike ? sameDiagnosis : _patients;
        AmongPatients = Stand(_patients.ConvertAll(match => match.Difference), alike ? "children with the same diagnosis" : "patients");
        AmongControls = Stand(controls.ConvertAll(match => match.Difference), "healthy controls");
    }

    /// <summary>Null with too few peers.</summary>
    public Standing? AmongPatients { get; }

    public Standing? AmongControls { get; }

    /// <summary>One channel against the same channel in the matched patients.</summary>
    public (double Median, Standing Standing)? Channel(int channel)
    {
        double own = _child.Mse(_visit)[channel];
        var theirs = _patients.Select(match => (double)match.Peer.Mse(match.Visit)[channel]).Where(double.IsFinite).ToList();
        return double.IsFinite(own) && Stand(theirs.ConvertAll(value => own - value), AmongPatients?.Group ?? "") is { } standing
            ? (theirs.Median(), standing)
            : null;
    }

    private static Standing? Stand(List<double> differences, string group) => differences.Count < FewestPeers
        ? null
        : new Standing(50.0 * (differences.Count + differences.Sum(Math.Sign)) / differences.Count, differences.Count, group);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Nearest(Peer other, float age)
    {
        int nearest = -1;
        double least = WithinYears + 1e-4;
        for (int visit = 0, count = other.VisitCount; visit < count; visit++)
        {
            if (Math.Abs(other.Age(visit) - age) is var gap && gap < least)
            {
                (nearest, least) = (visit, gap);
            }
        }

        return nearest;
    }

    /// <summary>The mean difference over the channels that both have; null when those are too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double? Difference(ReadOnlySpan<float> own, ReadOnlySpan<float> theirs)
    {
        double sum = 0;
        int shared = 0;
        for (int at = 0; at < own.Length; at++)
        {
            if (own[at] - theirs[at] is var difference && !float.IsNaN(difference))
            {
                sum += difference;
                shared++;
            }
        }

        return shared >= Comparison.Quorum(own.Length) ? sum / shared : null;
    }

    private readonly record struct Match(Peer Peer, int Visit, double Difference);
}

using EegRegistry.Signals.Background;

namespace EegRegistry.Answers.Readings;

/// <summary>
/// What is kept of each visit's waking background, for other children's answers. The order is a stored format.
/// </summary>
internal enum PeerMeasure
{
    CleanedIndex,
    SlowPower,
    SlowingRatio,
    SlowAsymmetry,
    PosteriorRhythmHz,
    DischargesPerMinute,
    UpperSlowPower,
    SlowFloor,
    KeptShare,
    IsAwake,
    IsSedated,
}

/// <summary>What places a child in the ranking, from the year in which they were most affected.</summary>
internal readonly record struct RankKey(double CleanedIndex, double DischargesPerMinute) : IComparable<RankKey>
{
    /// <summary>
    /// Healthy people differ in entropy by half as much as spike-wave lowers it, so those with a witness come first.
    /// </summary>
    public bool HasDischarges => DischargesPerMinute >= Rules.Contrast.FrequentDischarges;

    /// <summary>The more affected comes first.</summary>
    public int CompareTo(RankKey other) =>
        (!HasDischarges, CleanedIndex).CompareTo((!other.HasDischarges, other.CleanedIndex));

    /// <summary>Rounded as it is stored, so that a child's own key equals the one that their peers see.</summary>
    public static RankKey Of(Figures figures) => new((float)figures.CleanedIndex, (float)figures.DischargesPerMinute);
}

/// <summary>A child's cleaned background as their peers' answers see it.</summary>
/// <param name="Values">
/// The rank key's two numbers, then every <see cref="PeerMeasure"/> of each visit. NaN is unknown.
/// </param>
internal sealed record PeerBackground(float[] Values)
{
    /// <summary>Those that get a percentile.</summary>
    public static readonly PeerMeasure[] Shown = Enum.GetValues<PeerMeasure>()[..(int)PeerMeasure.UpperSlowPower];

    private const int KeyLength = 2,
        VisitLength = (int)PeerMeasure.IsSedated + 1;

    public RankKey Key => new(Values[0], Values[1]);

    public float this[int visit, PeerMeasure measure] => Values[KeyLength + (visit * VisitLength) + (int)measure];

    public static PeerBackground Of(RankKey key, IEnumerable<Reading?> visits)
    {
        double[] values = [key.CleanedIndex, key.DischargesPerMinute, .. visits.SelectMany(ValuesOf)];
        return new PeerBackground(Array.ConvertAll(values, value => (float)value));
    }

    private static IEnumerable<double> ValuesOf(Reading? visit)
    {
        if (visit is null || Alignment.ForPeers(visit) is not { IsShared: true, Figures.Waking: { } waking } aligned)
        {
            return Enumerable.Repeat(double.NaN, VisitLength);
        }

        var measures = aligned.Measures;
        return
        [
            measures.CleanedIndex,
            waking.SlowPower,
            measures.Powers.SlowingRatio,
            Math.Abs(Asymmetry.OfHead(measures) ?? double.NaN),
            measures.PosteriorRhythmHz ?? double.NaN,
            measures.DischargesPerMinute,
            waking.UpperSlowPower,
            waking.SlowFloor,
            visit.Circumstances.KeptShare,
            waking.IsAwake ? 1 : 0,
            visit.Circumstances.Sedatives.Count > 0 ? 1 : 0,
        ];
    }
}

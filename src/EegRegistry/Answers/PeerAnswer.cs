namespace EegRegistry.Answers;

/// <summary>One visit's MSE index among children of about the same age.</summary>
internal sealed record VisitStanding(string Date, double? Age, double MseIndex, Standing? Patients, Standing? Controls);

internal sealed record ChannelStanding(string Channel, double Mse, double PeerMedian, double Percentile);

/// <summary>How bad, versus peers.</summary>
/// <param name="Rank">Among patients, by BMSE index on the worst channel in the worst year; 1 is the most affected.</param>
internal sealed record PeerAnswer(int? Rank, int? Of, double? BmseIndex, Verdict Verdict, string Reason, string Sentence)
{
    /// <summary>Rank and age-matched percentile disagree when they are this many points apart.</summary>
    private const double Disagreement = 100 / 3.0;

    public IReadOnlyList<VisitStanding> Visits { get; init; } = [];

    /// <summary>At the lowest visit of the worst year.</summary>
    public IReadOnlyList<ChannelStanding> Channels { get; init; } = [];

    /// <summary>Set only when it differs from the year with the lowest index.</summary>
    public int? WorstYearForAge { get; init; }

    public static PeerAnswer For(Comparison comparison, Summary? summary, IReadOnlyList<Peer> everyone)
    {
        if (summary is not { Peer: var child, Details: var details })
        {
            return new PeerAnswer(null, null, null, Verdict.InsufficientData, "there is no usable EEG", "The place among peers cannot be told.");
        }

        var others = everyone.Where(peer => peer.PatientId != child.PatientId && peer.Montage == child.Montage).ToList();
        var visits = comparison.Visits.Select((visit, at) => (Visit: visit, Age: child.Age(at), Match: new AgeMatch(child, at, others))).ToList();
        var worst = visits.Where(item => item.Visit.Start.Date.Year == details.Year).MinBy(item => item.Visit.Indices.MseIndex);
        var forAge = visits.GroupBy(item => item.Visit.Start.Date.Year, item => item.Match.AmongPatients?.Percentile ?? double.NaN)
            .ToDictionary(year => year.Key, year => year.Average());
        var lowestForAge = forAge.Where(year => year.Value < forAge[details.Year]).OrderBy(year => year.Value).Select(year => (int?)year.Key).FirstOrDefault();
        int elsewhere = everyone.Count(peer => !peer.IsControl && peer.Montage != child.Montage && peer.PatientId != child.PatientId);
        return Ranked(summary, others.FindAll(peer => !peer.IsControl), elsewhere, worst.Match.AmongPatients) with
        {
            Visits = visits.ConvertAll(item => new VisitStanding(
                item.Visit.Start.Date.ToString(), float.IsNaN(item.Age) ? null : Math.Round(item.Age, 2),
                item.Visit.Indices.MseIndex, item.Match.AmongPatients, item.Match.AmongControls)),
            Channels = [.. from channel in comparison.Layout.Index()
                           let found = worst.Match.Channel(channel.Index)
                           where found is not null
                           select new ChannelStanding(channel.Item, worst.Visit.Indices.Mse[Array.IndexOf(comparison.Channels, channel.Item)],
                               found.Value.Median, found.Value.Standing.Percentile)],
            WorstYearForAge = lowestForAge,
        };
    }

    private static PeerAnswer Ranked(Summary summary, List<Peer> patients, int elsewhere, Standing? forAge)
    {
        var (child, details) = summary;
        string figure = $"BMSE {child.Severity:0.00} on {details.Channel} in {details.Year}";
        if (child.IsControl)
        {
            return new PeerAnswer(null, null, child.Severity, Verdict.NotComparable,
                "healthy controls are not ranked", $"This is a healthy control ({figure}).");
        }

        int rank = 1 + patients.Count(peer => peer.Severity < child.Severity), count = patients.Count + 1;
        string sentence = count == 1
            ? $"There is no other child to compare with ({figure})."
            : $"Ranks {Prose.Ordinal(rank)} of {count:N0} children, where 1st is the most affected ({figure}).";
        var (verdict, reason) = forAge switch
        {
            _ when patients.Count == 0 && elsewhere > 0 => (Verdict.NotComparable, "no other patient was recorded with the same channels"),
            _ when patients.Count < AgeMatch.FewestPeers =>
                (Verdict.InsufficientData,
                    $"a comparison needs {AgeMatch.FewestPeers} other patients, and there {patients.Count switch { 0 => "are none", 1 => "is 1", var some => $"are {some}" }}"),
            null => (Verdict.Unclear,
                details.Age is null ? "the birth date is unknown, so age is not allowed for" : $"fewer than {AgeMatch.FewestPeers} of them had an EEG at about that age, and entropy changes with age"),
            _ when Math.Abs(forAge.Percentile - (100.0 * (rank - 1) / patients.Count)) > Disagreement =>
                (Verdict.Unclear, $"the whole head gives another picture: {Among(forAge)}"),
            _ => (Verdict.Clear, Among(forAge)),
        };
        return new PeerAnswer(rank, count, child.Severity, verdict, reason, sentence);

        static string Among(Standing standing) =>
            $"that year's MSE index is lower than in {Math.Floor((standing.Count * (100 - standing.Percentile) / 100) + 1e-9):N0} of {standing.Count:N0} {standing.Group} at about the same age";
    }
}

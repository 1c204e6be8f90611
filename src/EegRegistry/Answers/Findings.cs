namespace EegRegistry.Answers;

/// <summary>Everything that the reports, the FHIR resources and the web pages say about a child. None of them computes an answer.</summary>
internal sealed class Findings
{
    public const string Assumption = "Lower entropy is taken as worse. That is the method's assumption: muscle activity, sleep and age move entropy too.";
    public const string Disclaimer = "This software supports a physician's reading. It is not a medical device.";

    public Findings(Dossier dossier, IReadOnlyList<Peer> peers)
    {
        Dossier = dossier;
        Comparison = Comparison.Of(dossier.Studies);
        var bootstrap = new Bootstrap(Comparison);
        Summary = Summary.Of(dossier, Comparison);
        WorstYear = YearAnswer.Worst(Comparison, bootstrap);
        BestYear = YearAnswer.Best(Comparison, bootstrap);
        Zone = ZoneAnswer.Of(Comparison, Comparison.Years, bootstrap);
        ZoneByYear = Comparison.Years.ToDictionary(year => year.Number, year => ZoneAnswer.Of(Comparison, [year], bootstrap));
        Peers = PeerAnswer.For(Comparison, Summary, peers);
        PeerSeverities = peers.Where(peer => peer.PatientId != dossier.Patient.Id && peer.Montage == Comparison.Montage)
            .ToLookup(peer => peer.IsControl, peer => peer.Severity);
        Years = MedicationHistory.Years(dossier, Comparison);
        Changes = MedicationHistory.Changes(dossier, Comparison);
    }

    public Dossier Dossier { get; }

    public Comparison Comparison { get; }

    public Summary? Summary { get; }

    public YearAnswer WorstYear { get; }

    public YearAnswer BestYear { get; }

    public ZoneAnswer Zone { get; }

    public IReadOnlyDictionary<int, ZoneAnswer> ZoneByYear { get; }

    public PeerAnswer Peers { get; }

    /// <summary>The ranking's figure for each other child, by whether they are a control.</summary>
    public ILookup<bool, double> PeerSeverities { get; }

    public IReadOnlyList<YearRow> Years { get; }

    public IReadOnlyList<VisitChange> Changes { get; }

    /// <summary>The three answers, in the words that every view shows.</summary>
    public IReadOnlyList<Statement> Statements =>
    [
        new("Which year was worst?", WorstYear.Sentence, WorstYear.Verdict, WorstYear.Reason),
        new("Which brain zone?", Zone.Sentence, Zone.Verdict, Zone.Reason),
        new("How bad, versus peers?", Peers.Sentence, Peers.Verdict, Peers.Reason),
    ];

    /// <summary>What a reader must know before trusting the answers.</summary>
    public IEnumerable<string> Cautions()
    {
        if (Peers.WorstYearForAge is { } forAge && WorstYear.Year is not null)
        {
            yield return $"Against children of the same age, {forAge} was lower than {WorstYear.Year}.";
        }

        if (Years.Where(year => year.SignalAlteringDrugs.Count > 0).ToList() is { Count: > 0 } altered)
        {
            string drugs = Prose.List(altered.SelectMany(year => year.SignalAlteringDrugs).Distinct());
            string years = altered.Count > 4 ? $"{altered.Count} of the years" : Prose.List(altered.Select(year => year.Year));
            yield return $"At an EEG in {years} the child took {Prose.Shorten(drugs, 150)}. Such drugs change the signal themselves.";
        }

        if (Comparison.LeftOut.Count > 0)
        {
            yield return $"{Comparison.LeftOut.Count} of {Prose.Count(Dossier.Studies.Count, "EEG")} could not be used; the list of recordings says why.";
        }

        if (Comparison.Channels.Length < Comparison.Layout.Length)
        {
            yield return $"The answers rest on the {Comparison.Channels.Length} of {Comparison.Layout.Length} channels that are usable in every EEG.";
        }
    }
}

internal sealed record Statement(string Question, string Sentence, Verdict Verdict, string Reason)
{
    /// <summary>"Clear: it leads by 0.36, and …"</summary>
    public string Judgement => $"{Prose.Capital(Verdict.Words())}: {Reason}.";
}

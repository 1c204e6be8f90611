using EegRegistry.Answers;
using EegRegistry.Clinical;
using EegRegistry.Reports.Charts;

namespace EegRegistry.Reports;

/// <summary>One child's report. It is built from that child's findings alone, which hold no other child's identity.</summary>
internal sealed class PatientReport(Findings findings, Evidence evidence, Letterhead letterhead)
{
    private readonly Patient _patient = findings.Dossier.Patient;
    private readonly Comparison _comparison = findings.Comparison;

    public Document Document() => new("EEG entropy report", $"{_patient.Code}{(_patient.Name is null ? "" : $", {_patient.Name}")}", letterhead,
    [
        new Heading(Prose.Shorten(_patient.Name ?? $"Patient {_patient.Code}", 90), 1),
        new Paragraph(Identity(findings.Dossier)),
        .. Answers(),
        .. Years(),
        .. ZoneSection.Of(findings),
        .. Peers(),
        .. SignalSection.Of(findings, evidence),
        .. SeizureSection.Of(findings.Dossier.Studies, findings.Summary?.Details.Channel, evidence),
        .. Medication(),
        .. ClosingSections.Recordings(findings, evidence),
        .. ClosingSections.Methods(evidence.Profile),
    ]);

    public static string Identity(Dossier dossier)
    {
        var patient = dossier.Patient;
        var years = dossier.Studies.Select(study => study.Recording.Start.Date.Year).Distinct().ToList();
        return string.Join(" · ", new[]
        {
            $"Id {patient.Code}",
            patient.BirthDate is { } born ? $"born {born}" : "birth date unknown",
            patient.Sex switch { "F" => "female", "M" => "male", _ => null },
            patient.IsControl ? "healthy control" : Prose.Shorten(patient.Diagnosis ?? "no diagnosis given", 100),
            years.Count == 0 ? "no EEG yet" : $"{Prose.Count(dossier.Studies.Count, "EEG")}, {(years.Count == 1 ? $"in {years[0]}" : $"{years[0]} to {years[^1]}")}",
        }.OfType<string>());
    }

    /// <summary>The first page, which stands alone.</summary>
    public List<Block> Answers()
    {
        List<Block> words =
        [
            .. findings.Statements.Select(statement => new AnswerBox(statement)),
            new Paragraph($"Entropy measures how varied the EEG is. {Findings.Assumption}", IsNote: true),
            .. findings.Cautions().Select(caution => new Paragraph(caution, IsNote: true)),
        ];
        List<Block> pictures = [];
        if (_comparison.HasZones)
        {
            var mse = ZoneSection.OverTheYears(_comparison);
            string? marked = findings.Zone.Verdict == Verdict.Clear ? findings.Zone.Electrode : null;
            pictures.Add(new Figure(HeadMap.Of(mse, ColourScale.Over(mse.Values, "MSE index"), "All years; darker is lower", marked, withBar: true),
                172, "The MSE index of each channel on a map of the head"));
        }

        (string Group, double[] Values)[] groups = [("patients", [.. findings.PeerSeverities[false]]), ("controls", [.. findings.PeerSeverities[true]])];
        if (findings.Peers.BmseIndex is { } own && groups.Where(group => group.Values.Length > 0).ToList() is { Count: > 0 } others)
        {
            string? boxes = others.Exists(group => group.Values.Length > 30)
                ? "A box spans the 25th to the 75th percentile, its line the 10th to the 90th."
                : null;
            pictures.Add(new Figure(CohortCharts.Distributions(others, "BMSE, worst channel and year", own),
                50 + (17 * others.Count), "The child's place among other children", boxes));
        }

        var timeline = TimelineChart.Of(findings, DateOnly.FromDateTime(letterhead.Date.Date));
        return
        [
            .. pictures.Count > 0 ? [new Beside((57, words), (43, pictures))] : words,
            timeline is null ? new Paragraph("No usable EEG, medication or seizure control is recorded yet.") : timeline,
        ];
    }

    public List<Block> Years()
    {
        if (findings.Years.Count == 0)
        {
            return [];
        }

        var curves = _comparison.Years.Select(year => IndexCharts.Curve(year, _comparison.Channels)).ToList();
        List<Block> blocks =
        [
            new Heading("Years", StartsPage: true),
            .. findings.BestYear.Year is null
                ? []
                : new[] { new Paragraph($"Which year was best? {findings.BestYear.Sentence} {new Statement("", "", findings.BestYear.Verdict, findings.BestYear.Reason).Judgement}") },
            new Table(
                [new("Year", 7), new("Drugs", 51), new("Seizure control", 15), new("MSE (SD)", 13, true), new("BMSE", 9, true)],
                [.. findings.Years.Select(year => new[]
                {
                    $"{year.Year}", Print.Items(year.Drugs.Select(drug => year.SignalAlteringDrugs.Contains(drug) ? drug + " *" : drug)),
                    year.SeizureControl?.Words() ?? Print.None,
                    year.MseIndex is null ? Print.None : $"{Print.Index(year.MseIndex)} ({Print.Index(year.MseSd)})", Print.Index(year.BmseIndex),
                })]),
            new Paragraph("The SD is over the scales. A dash means that nothing is recorded." + (findings.Years.Any(year => year.SignalAlteringDrugs.Count > 0)
                ? " * A benzodiazepine or barbiturate, taken at the time of an EEG."
                : ""), IsNote: true),
        ];
        if (curves.Count > 0)
        {
            blocks.Add(new Heading("MSE curves", 3));
            blocks.AddRange(Beside.Grid(
                _comparison.Years.Select((year, at) => new Figure(IndexCharts.MseCurve($"{year.Number}", curves[at], curves),
                    118, $"The MSE curve of {year.Number}")), Math.Clamp(curves.Count, 3, 4)));
            blocks.Add(new Paragraph(
                $"The mean over the channels, with one SD between them on each side.{(curves.Count > 1 ? " Grey lines are the other years." : "")}",
                IsNote: true));
        }

        if (findings.Changes.Count > 0)
        {
            blocks.Add(new Heading("What changed between visits", 3));
            blocks.Add(new Table(
                [new("From", 11), new("To", 11), new("Started", 19), new("Stopped", 19), new("Dose changed", 26), new("MSE", 7, true), new("BMSE", 8, true)],
                [.. findings.Changes.Select(change => new[]
                {
                    change.From, change.To, Print.Items(change.Started), Print.Items(change.Stopped),
                    Print.Items(change.DoseChanged), Print.Signed(change.MseChange), Print.Signed(change.BmseChange),
                })]));
            blocks.Add(new Paragraph("These changes happened together. That does not show that a drug caused them.", IsNote: true));
        }

        return blocks;
    }

    public List<Block> Peers() => findings.Peers.Visits.Count == 0 ? [] :
    [
        new Heading("Peers"),
        !findings.Peers.Visits.Any(visit => visit.Patients is not null || visit.Controls is not null)
            ? new Paragraph(_patient.BirthDate is null
                ? "Without a birth date there are no percentiles for age."
                : $"There are no percentiles: fewer than {AgeMatch.FewestPeers} other children had a comparable EEG within {AgeMatch.WithinYears} years of age of any visit.")
            : new Table(
                [new("Visit", 11), new("Age", 6, true), new("MSE", 7, true), new("Percentile among patients", 44), new("Among healthy controls", 32)],
                [.. findings.Peers.Visits.Select(visit =>
                    new[] { visit.Date, Print.Years(visit.Age), Print.Index(visit.MseIndex), Percentile(visit.Patients), Percentile(visit.Controls) })]),
        new Paragraph(
            $"A percentile is the share of children with a lower MSE index within {AgeMatch.WithinYears} years of age, one visit for each; it needs {AgeMatch.FewestPeers}. "
            + "The rank on the first page rests on a minimum, which favours children with few EEGs.",
            IsNote: true),
    ];

    public List<Block> Medication() => findings.Dossier.Medications.Count == 0 ? [] :
    [
        new Heading("Medication"),
        new Table(
            [new("Drug", 26), new("Start", 11), new("End", 13), new("Dose", 22), new("Comment", 28)],
            [.. findings.Dossier.Medications.Select(medication => new[]
            {
                medication.Drug, medication.Start.ToString(),
                medication.End?.ToString()
                    ?? (medication.IsStopped ? "date unknown" : medication.LastDay(findings.Dossier.Medications) is null ? "none given" : "next row"),
                medication.DoseText(), Prose.Shorten(medication.Comment ?? "", 300),
            })]),
    ];

    private static string Percentile(Standing? standing) =>
        standing is null ? "too few" : $"{standing.Percentile:0}, among {standing.Count:N0} {standing.Group}";
}

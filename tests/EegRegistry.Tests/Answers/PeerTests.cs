using EegRegistry.Answers;
using EegRegistry.Clinical;
using static EegRegistry.Tests.Support.Results;

namespace EegRegistry.Tests.Answers;

public class PeerTests
{
    private static readonly Dossier Own = Child(1, "2004-03-03", "LGS", Flat("2010-03-03", 1.25));

    [Fact]
    public void Five_peers_of_the_same_diagnosis_come_before_all_patients_and_controls_stand_apart()
    {
        var answer = Own.Answer([.. Peers(10, "LGS", 1.1, 1.2, 1.3, 1.4, 1.5),
            .. Peers(20, "West", 0.5), .. Peers(30, "control", 1.6, 1.6, 1.6, 1.6, 1.6)]).Peers;
        Assert.Equal((4, 7, Verdict.Clear), (answer.Rank, answer.Of, answer.Verdict));
        Assert.Equal((new Standing(40, 5, "children with the same diagnosis"), new Standing(0, 5, "healthy controls")),
            (answer.Visits[0].Patients, answer.Visits[0].Controls));
        Assert.Equal((18, 1.3), (answer.Channels.Count, Math.Round(answer.Channels[0].PeerMedian, 5)));
        Assert.Equal(new Standing(60, 5, "patients"),
            Own.Answer([.. Peers(10, "LGS", 1.1, 1.2, 1.3, 1.4), .. Peers(20, "West", 0.5)]).Peers.Visits[0].Patients);
    }

    [Fact]
    public void Fewer_than_five_give_a_rank_but_no_percentile()
    {
        var answer = Own.Answer(Peers(10, "LGS", 1.1, 1.2, 1.3, 1.4)).Peers;
        Assert.Equal((3, 5, Verdict.InsufficientData, null), (answer.Rank, answer.Of, answer.Verdict, answer.Visits[0].Patients));
    }

    [Fact]
    public void A_peer_counts_once_with_the_visit_nearest_in_age_and_only_within_two_years()
    {
        var near = Enumerable.Range(10, 5)
            .Select(id => Child(id, "2004-03-03", "LGS", Flat("2008-09-01", 0.5), Flat("2010-06-01", 1.5), Flat("2011-06-01", 0.5)));
        Assert.Equal(new Standing(0, 5, "children with the same diagnosis"),
            Own.Answer([.. near, Child(20, "2004-03-03", "LGS", Flat("2012-04-01", 0.5))]).Peers.Visits[0].Patients);
    }

    [Fact]
    public void A_year_that_is_worse_for_age_is_named()
    {
        var peers = Enumerable.Range(10, 5).Select(id => Child(id, "2004-03-03", "LGS", Flat("2006-03-03", 0.9), Flat("2014-03-03", 1.7)));
        var findings = Child(1, "2004-03-03", "LGS", Flat("2006-03-03", 1.0), Flat("2014-03-03", 1.3)).Answer(peers);
        Assert.Equal((2006, 2014), (findings.WorstYear.Year, findings.Peers.WorstYearForAge));
    }

    [Fact]
    public void Without_a_birth_date_the_rank_is_unclear() =>
        Assert.Equal(Verdict.Unclear, Child(1, null, "LGS", Flat("2010", 1)).Answer(Peers(10, "LGS", 1.1, 1.2, 1.3, 1.4, 1.5)).Peers.Verdict);

    [Fact]
    public void The_drug_table_gives_n_and_a_t_interval_and_the_filter_narrows_it()
    {
        var members = new[] { 0.1, 0.2, 0.3 }.Select(
            (change, id) => SummaryOf(Child(id, "2004-03-03", id == 0 ? "Dravet syndrome" : "x", Flat("2010", 1), Flat("2012", 1 + change)) with
            {
                Medications = [new Medication("lamotrigine", PartialDate.Parse("2011"))],
            })).Select(summary => new Member("", summary.Peer, summary.Details)).ToList();
        var row = new Cohort(members, new CohortFilter()).DrugTable().Single();
        Assert.Equal((3, 0.2, -0.048, 0.448), (row.Children, Math.Round(row.MeanChange, 3), Math.Round(row.Low.Value, 3), Math.Round(row.High.Value, 3)));
        Assert.Equal((1, null), new Cohort(members, new CohortFilter("dravet", 6, 6)).DrugTable().Select(one => (one.Children, one.Low)).Single());
        Assert.Empty(new Cohort(members, new CohortFilter(MinAge: 7)).Ranking);
    }

    private static IEnumerable<Dossier> Peers(int firstId, string diagnosis, params double[] indices) =>
        indices.Select((mse, at) => Child(firstId + at, "2004-06-01", diagnosis, Flat("2011-01-05", mse)));
}

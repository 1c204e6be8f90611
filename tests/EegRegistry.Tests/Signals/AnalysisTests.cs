using System.Text.Json.Nodes;
using EegRegistry.Answers;
using EegRegistry.Demo;
using EegRegistry.Signals;
using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Methods;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Tests.Signals;

public class AnalysisTests
{
    private static readonly TestEdf Minute = TestEdf.Eeg(seconds: 60);

    [Fact]
    public void The_forecast_recovers_the_Henon_map()
    {
        List<double> x = [0.1, 0.1];
        while (x.Count < 5100)
        {
            x.Add(1 - (1.4 * x[^1] * x[^1]) + (0.3 * x[^2]));
        }

        var model = MaxEntForecast.Fit([.. x[100..]], new ForecastOptions { Horizon = 1 });
        Assert.Equal(10, model.Terms.Count);
        Assert.All(model.Terms.Zip(model.Coefficients), term => Assert.Equal(
                term.First switch
                {
                    [] => 1,
                    [1] => 0.3,
                    [0, 0] => -1.4,
                    _ => 0,
                },
                term.Second * Math.Pow(model.Scale, 1 - term.First.Length),
                1e-8
            ));
        Assert.Equal(1, model.Skill(5000), 1e-12);
    }

    [Theory]
    [InlineData(new double[] { 1, 1, 1, 0, 1, 2, 2, 5, 8 }, 2, 3)]
    [InlineData(new double[] { 1, 2, 3, 2, 4, 6, 5, 10, 15 }, 1, 2)]
    [InlineData(new double[] { 0, 0, 0, 1, 1, 1, 1, 2, 6 }, 0, 3)]
    public void Least_squares_gives_the_only_solution_or_the_shortest(double[] system, double first, double second) =>
        Assert.Equal([first, second], LeastSquares.Solve(system, rows: 3).Select(value => Math.Round(value, 9)));

    [Fact]
    public void The_forecast_has_no_skill_on_noise() =>
        Assert.InRange(MaxEntForecast.Fit(Seeded.Noise(1, 8300), new ForecastOptions()).Skill(8300), -0.02, 0.005);

    [Theory]
    [InlineData("P4", Zone.RightPosterior, "C4-P4")]
    [InlineData("F3", Zone.LeftAnterior, "F3-C3")]
    public void A_planted_change_before_a_seizure_is_found_in_its_band_and_zone(string focus, Zone zone, string channel)
    {
        var time = new Interval(2000, 2030);
        var analysis = TestEdf
            .Eeg(2, 2050, new Pathology(0, focus) { Seizure = time, FocusMicrovolts = 0 })
            .Analyse(time);
        var seizure = Assert.Single(analysis.Seizures);
        var slopes = seizure.Channels.Single(item => item.Name == channel).BandSlopes.Value;
        Assert.Equal((zone, Verdict.Clear), (seizure.Zone, SeizureAnswer.Of(analysis, seizure).Verdict));
        Assert.Equal((105, false), (slopes.Windows, slopes.IsPartial));
        Assert.InRange(slopes.Mid.Correlation, -1, -0.9);
        Assert.InRange(
            Math.Max(Math.Abs(slopes.Low.PerMinute), Math.Abs(slopes.High.PerMinute)),
            0,
            -slopes.Mid.PerMinute / 5
        );
        Assert.All(seizure.Channels.Where(other => !other.Name.Contains(focus)), other =>
            Assert.InRange(Math.Abs(other.BandSlopes.Value.Mid.PerMinute), 0, -slopes.Mid.PerMinute / 5)
        );
    }

    [Fact]
    public void The_zone_papers_table_gives_its_zones()
    {
        int[][] tenThousandths =
        [
            [43, 110, 40, 51],
            [15, 45, 127, 54],
            [45, 154, 75, -40],
            [15, 112, 25, 67],
            [54, 65, 108, 37],
            [25, 1, 54, 150],
            [69, 101, 0, 54],
            [32, 120, 25, 75],
            [105, 12, 59, 54],
            [48, 15, 7, 97],
        ];
        Assert.Equal(
            [2, 3, 2, 2, 3, 4, 2, 2, 1, 4],
            tenThousandths.Select(row =>
                (int)RecordingAnalyzer.LargestChange(Scalp.Zones.Zip(row.Select(delta => delta / 1e4)).ToDictionary())
            )
        );
    }

    [Fact]
    public void What_a_short_recording_cannot_give_is_undefined_with_its_reason()
    {
        var analysis = Minute.Analyse(new Interval(40, 50));
        var (channel, before) = (analysis.Channels[0], analysis.Seizures[0].Channels[0]);
        Assert.Equal(
            (2, true, 1),
            (channel.CleanSlices, channel.IsShort, channel.BmseIndexOutsideSeizures.Value.Count)
        );
        Assert.All(
            [
                channel.BandSlopes.Reason,
                channel.WaveletEntropy.Reason,
                channel.Forecast.Reason,
                before.BandSlopes.Reason,
                before.Wavelet.Reason,
                before.Forecast.Reason,
            ],
            Assert.NotEmpty
        );
        Assert.Contains(analysis.Warnings, warning => warning.Contains("high band"));
    }

    [Fact]
    public void A_window_never_spans_a_recording_gap() =>
        Assert.Equal([37.0], Minute.WithGap(20, 17).Analyse().Series[0].SliceStartSeconds);

    [Fact]
    public void A_dead_electrode_makes_its_channels_undefined_and_a_midline_reference_does_not()
    {
        Assert.Equal(
            ["Fp1-F3", "F3-C3"],
            Zeroed("F3").Channels.Where(channel => channel.MseIndex.Value is null).Select(channel => channel.Name)
        );
        Assert.All(Zeroed("Cz").Channels, channel => Assert.Equal(2, channel.CleanSlices));

        static RecordingAnalysis Zeroed(string name) =>
            Minute
                .Each(signal =>
                    signal.Label == name ? signal with { Samples = new double[signal.Samples.Length] } : signal
                )
                .Analyse();
    }

    [Theory]
    [InlineData("flat", 0.6, false, 1)]
    [InlineData("flat", 0.4, false, 2)]
    [InlineData("pop", 600, false, 1)]
    [InlineData("pop", 600, true, 2)]
    [InlineData("everywhere", 300, false, 2)]
    [InlineData("everywhere", 2500, false, 1)]
    [InlineData("everywhere", 2500, true, 2)]
    public void Artefact_costs_its_slice_and_the_disease_does_not(
        string kind,
        double size,
        bool inSeizure,
        int cleanSlices
    )
    {
        var edf = Minute.Each(signal =>
            signal with
            {
                Samples =
                [
                    .. signal.Samples.Select(
                        (x, at) =>
                            (kind, at - 8000) switch
                            {
                                ("flat", >= 0 and var n) when signal.Label == "F3" && n < size * 200 => 5,
                                ("pop", >= 0 and < 200 and var n) when signal.Label == "F3" => x
                                    + (size * Math.Sin(n * Math.PI / 20)),
                                ("everywhere", >= 0 and < 200 and var n)
                                    when signal.Label[0] is 'F' or 'P' && signal.Label[1] != 'p' => x
                                    + (size * Math.Sin(n * Math.PI / 20)),
                                _ => x,
                            }
                    ),
                ],
            }
        );
        Assert.Equal(
            cleanSlices,
            edf.Analyse(inSeizure ? [new Interval(38, 44)] : [])
                .Channels.Single(channel => channel.Name == "F3-C3")
                .CleanSlices
        );
    }

    [Fact]
    public void The_index_does_not_depend_on_reference_hum_or_drift()
    {
        var disturbed = Minute.Each(signal =>
            signal with
            {
                Samples =
                [
                    .. signal.Samples.Select(
                        (x, at) =>
                            x
                            - Minute["Cz"][at]
                            + (signal.Label[0] % 7 * ((8 * Math.Sin(at * Math.PI / 2)) + (40 * Math.Sin(at / 900.0))))
                    ),
                ],
            }
        );
        Assert.Equal(1, disturbed.Analyse().MseIndex.Value.Mean / Minute.Analyse().MseIndex.Value.Mean, 0.003);
    }

    [Fact]
    public void The_number_of_threads_changes_no_result()
    {
        var edf = TestEdf.Eeg(seconds: 210);
        Assert.Equal(With(1), With(5));

        string With(int threads) =>
            edf.Open(file =>
                Json.Write(
                    RecordingAnalyzer.Analyze(new MarkedRecording(file), new AnalysisOptions { Threads = threads })
                )
            );
    }

    [Fact]
    public void The_published_profile_takes_the_channels_as_recorded()
    {
        var analysis = Minute.Open(file =>
            RecordingAnalyzer.Analyze(
                new MarkedRecording(file),
                new AnalysisOptions { Profile = AnalysisProfile.Published }
            )
        );
        Assert.Equal(MontageKind.AsRecorded, analysis.Montage);
        Assert.Equal(Scalp.Electrodes, analysis.Channels.Select(channel => channel.Name));
    }

    [Theory]
    [InlineData("PN00-1_baseline")]
    [InlineData("Subject05_1")]
    [InlineData("chb01_01_one_channel")]
    public async Task Real_recordings_give_what_SciPy_and_PyWavelets_give(string name)
    {
        var expected = JsonNode.Parse(File.ReadAllText(Needs.RealData($"expected/{name}.json")));
        using var clinic = new Clinic();
        var actual = await clinic.Run([
            "analyze",
            Needs.RealData($"data/{expected["file"]}"),
            .. expected["seizures"].AsArray().Select(time => $"--seizure={time[0]}:{time[1]}"),
        ]);
        Assert.Equal(1, (double)actual["mseIndex"] / (double)expected["result"]["mseIndex"], 0.01);
        Assert.Equal(1, (double)actual["bmseIndex"] / (double)expected["result"]["bmseIndex"], 0.01);
        Assert.Equal(
            (double?)expected["result"]["channels"][0]["waveletEntropy"] ?? 0,
            (double?)actual["channels"][0]["waveletEntropy"] ?? 0,
            0.003
        );
        Assert.Equal(
            (double?)expected["result"]["channels"][0]["bandSlopes"]?["mid"]["r"] ?? 0,
            (double?)actual["channels"][0]["bandSlopes"]?["mid"]["r"] ?? 0,
            0.03
        );
    }
}

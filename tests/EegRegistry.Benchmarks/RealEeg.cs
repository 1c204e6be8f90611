using EegRegistry.Answers;
using EegRegistry.Demo;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;
using EegRegistry.Tests.Support;

namespace EegRegistry.Benchmarks;

/// <summary>
/// How often the verdicts are wrong on real EEG of people without epilepsy, as it is and with abnormal activity added.
/// EEGREG_REAL_EEG names a folder with `rest` (NAME-closed.edf and NAME-open.edf of one day) and `children`.
/// </summary>
internal sealed class RealEeg
{
    private const int Rounds = 3,
        IllYear = 2015,
        OtherYear = 2016;

    private static readonly string[] Foci = ["F3", "F7", "P3", "P7", "F4", "F8", "P4", "P8"];

    private readonly Workbench _bench;
    private readonly (string Closed, string Open)[] _adults;
    private readonly string[] _children;
    private int _files;

    private RealEeg(Workbench bench, string folder)
    {
        _bench = bench;
        _adults =
        [
            .. Directory
                .GetFiles(Path.Combine(folder, "rest"), "*closed.edf")
                .Order()
                .Select(path => (path, path[..^10] + "open.edf")),
        ];
        _children = [.. Directory.GetFiles(Path.Combine(folder, "children"), "*.edf").Order()];
    }

    public static void Run(Workbench bench)
    {
        if (Environment.GetEnvironmentVariable("EEGREG_REAL_EEG") is not { Length: > 0 } folder)
        {
            Console.WriteLine(
                "Skipped: set EEGREG_REAL_EEG to the folder of public recordings that docs/answers.md describes."
            );
            return;
        }

        var trials = new RealEeg(bench, folder);
        trials.NothingAdded();
        trials.OneIllYear("Spike-wave", SpikeWave);
        trials.OneIllYear("Diffuse slowing", eeg => eeg.DiffuseSlowing(eeg.Between(10, 28)));
        trials.Focus("adults", [.. trials._adults.Select((pair, at) => at % 2 == 0 ? pair.Closed : pair.Open)]);
        trials.Focus("children", trials._children);
        trials.Peers();
    }

    private static void SpikeWave(Planted eeg)
    {
        var waveform = new Waveform(
            eeg.Between(200, 400) * Math.Sign(eeg.Between(-3, 1)),
            eeg.Between(0.04, 0.09),
            eeg.Between(0.14, 0.26)
        );
        var source = new Source(eeg.Between(-0.3, 0.3), eeg.Between(0.2, 0.7), eeg.Between(0.8, 1.3));
        eeg.SpikeWave(
            source,
            waveform,
            hz: Math.Min(eeg.Between(1.5, 4), 0.92 / waveform.Seconds),
            share: eeg.Between(0.08, 0.25)
        );
    }

    private static void Report<T>(string what, IReadOnlyList<T> cases, Func<T, bool> holds) =>
        Console.WriteLine($"{what}: {cases.Count(holds)} of {cases.Count}");

    private static List<T> Each<T>(int count, Func<int, T> trial) =>
        [.. Enumerable.Range(0, count).AsParallel().AsOrdered().Select(trial)];

    private static bool Names(Findings findings, int year) =>
        findings.WorstYear.Verdict == Verdict.Clear && findings.WorstYear.Year == year;

    private static Findings Answers(params Study[] studies) => new(Calibration.Child(0, studies), []);

    private void NothingAdded()
    {
        var adults = Each(_adults.Length, at =>
            Answers(StudyOf(_adults[at].Closed, IllYear), StudyOf(_adults[at].Open, OtherYear))
        );
        Report("Same day, a clear worst or best year", adults, one =>
            one.WorstYear.Verdict == Verdict.Clear || one.BestYear.Verdict == Verdict.Clear
        );
        Report("Adults' recordings, a clear zone", [.. adults.SelectMany(one => one.ZoneByYear.Values)], zone =>
            zone.Verdict == Verdict.Clear
        );
        Report("Adults' recordings, a candidate a minute or more", [.. adults.SelectMany(one => one.Years)], year =>
            year.DischargesPerMinute >= 1
        );
        var children = Each(_children.Length, at => Answers(StudyOf(_children[at], IllYear)));
        Report("Children, a clear zone", children, one => one.Zone.Verdict == Verdict.Clear);
        Report("Children, a candidate a minute or more", children, one => one.Years[0].DischargesPerMinute >= 1);
        Report("Children, five or more", children, one => one.Years[0].DischargesPerMinute >= 5);
    }

    private void OneIllYear(string what, Action<Planted> add)
    {
        var found = Each(Rounds * _adults.Length, at =>
        {
            var (closed, open) = _adults[at / Rounds];
            var (ill, other) = at % 2 == 0 ? (closed, open) : (open, closed);
            return Answers(StudyOf(ill, IllYear, add, seed: at), StudyOf(other, OtherYear));
        });
        Report($"{what}, its year is clearly worst", found, one => Names(one, IllYear));
        Report($"{what}, it is unclear but the sentence says what that year has", found, one =>
            one.WorstYear.Sentence.StartsWith($"{IllYear} has", StringComparison.Ordinal)
        );
        Report($"{what}, the other year is clearly worst", found, one => Names(one, OtherYear));
    }

    private void Focus(string who, string[] recordings)
    {
        var found = Each(Rounds * recordings.Length, at =>
        {
            string electrode = Foci[at % Foci.Length];
            var answer = Answers(
                StudyOf(recordings[at / Rounds], IllYear, eeg => AddFocus(eeg, electrode), seed: at)
            ).Zone;
            return (
                IsClear: answer.Verdict == Verdict.Clear,
                IsRight: answer.Zone == Scalp.Zones[ZonePlace(electrode)]
            );
        });
        Report($"A focus in {who}, its zone is clear", found, one => one is { IsClear: true, IsRight: true });
        Report($"A focus in {who}, another zone is clear", found, one => one is { IsClear: true, IsRight: false });

        static int ZonePlace(string electrode) =>
            Array.FindIndex(Scalp.Channels, channel => Scalp.ElectrodesOf(channel).Contains(electrode)) / 4;

        static void AddFocus(Planted eeg, string electrode)
        {
            var source = Source.Under(electrode, eeg.Between(0.45, 0.7));
            eeg.Delta(source, eeg.Between(30, 60), share: eeg.Between(0.25, 0.5));
            eeg.Complexes(
                source,
                new Waveform(-eeg.Between(100, 200)),
                [.. Enumerable.Range(0, 40).Select(at => (6 * at) + eeg.Between(0, 5))]
            );
        }
    }

    /// <summary>Four cohorts, so that everyone is ill in one.</summary>
    private void Peers()
    {
        const int Cohorts = 4;
        var well = Each(_adults.Length, at => Calibration.Child(at, StudyOf(_adults[at].Open, IllYear)));
        var ill = Each(_adults.Length, at =>
            Calibration.Child(at, StudyOf(_adults[at].Open, IllYear, SpikeWave, seed: at))
        );
        var places = Enumerable
            .Range(0, Cohorts)
            .SelectMany(cohort =>
            {
                var children = well.Select((child, at) => at % Cohorts == cohort ? ill[at] : child).ToList();
                var peers = children.ConvertAll(child => Summary.Of(child)!.Peer);
                return children.Select(
                    (child, at) => (IsIll: at % Cohorts == cohort, new Findings(child, peers).Peers)
                );
            })
            .ToLookup(
                place => place.IsIll,
                place =>
                    (
                        IsWorstThird: 3 * place.Peers.Rank <= place.Peers.Of,
                        IsClear: place.Peers.Verdict == Verdict.Clear
                    )
            );
        Report("Peers, the ill are in the worst third", [.. places[true]], place => place.IsWorstThird);
        Report("Peers, the ill are clearly there", [.. places[true]], place =>
            place is { IsWorstThird: true, IsClear: true }
        );
        Report("Peers, the well are clearly there", [.. places[false]], place =>
            place is { IsWorstThird: true, IsClear: true }
        );
    }

    private Study StudyOf(string path, int year, Action<Planted>? add = null, int seed = 0)
    {
        using var file = EegRecording.Open(path);
        int rate = (int)file.Signals[0].SampleRateHz,
            seconds = (int)file.RecordedSeconds,
            second = 0;
        double[][] electrodes = [.. Scalp.Electrodes.Select(_ => new double[rate * seconds])];
        foreach (var (name, samples) in Scalp.Electrodes.Zip(electrodes))
        {
            file.Read(file.Signals.First(signal => SignalLabel.Parse(signal.Label)?.Electrode == name), 0, samples);
        }

        add?.Invoke(new Planted(electrodes, rate, new Random(seed)));
        var machine = new Machine("Copy", rate, MainsHz: 0, name => name);
        return Calibration.Analysed(_bench, Interlocked.Increment(ref _files), year, (stream, start) =>
            machine.Record(stream, "X X X X", start, seconds, NextSecond, new Pathology())
        );

        double[][] NextSecond()
        {
            int from = rate * second++;
            return Array.ConvertAll(electrodes, samples => samples[from..(from + rate)]);
        }
    }
}

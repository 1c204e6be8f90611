using System.CommandLine;
using EegRegistry.Intake.Reading;
using EegRegistry.Signals;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;
using static EegRegistry.Cli.CommandLine;

namespace EegRegistry.Cli;

internal static class InspectCommand
{
    public static Command Create(CommandLine cli)
    {
        var path = Argument<string>("file", "A recording, in any format that the inbox takes.");
        return cli.Command("inspect", "Show what the reader sees in a recording.", [path], call =>
        {
            using var source = new SingleRecording(call.Get(path));
            var seen = RecordingReader.Use(source, call.Home.Settings.Intake, file => Inspect(file, call.Cancellation));
            call.Print(seen, () => Describe(seen, call.Terminal));
        });
    }

    private static Inspection Inspect(EegRecording file, CancellationToken cancellation)
    {
        var electrodes = Montage.Labelled(file).ToDictionary(item => item.Signal, item => item.Label.Name);
        var signals = file.Signals.Zip(Moments(file, cancellation), (signal, moments) =>
            new InspectedSignal(
                signal.StoredLabel ?? signal.Label,
                signal.SampleRateHz,
                signal.SampleCount,
                signal.IsVoltage ? "uV" : signal.Unit,
                moments.Mean,
                Math.Sqrt(moments.Squares / Math.Max(1, signal.SampleCount)),
                signal.Prefiltering,
                ReadAs: electrodes.GetValueOrDefault(signal)
            )
        );
        return new Inspection(
            file.Format,
            file.Start,
            file.Patient,
            file.Equipment,
            file.DeclaredRecords,
            file.Records,
            file.Warnings,
            [.. signals],
            file.Segments,
            file.Notes
        );
    }

    /// <summary>All signals go on together, so that the file is read once.</summary>
    private static (double Mean, double Squares)[] Moments(EegRecording file, CancellationToken cancellation)
    {
        var moments = new (double Mean, double Squares)[file.Signals.Count];
        double[] buffer = new double[1 << 15];
        for (long done = 0; file.Signals.Any(signal => done < signal.SampleCount); done += buffer.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var signal in file.Signals.Where(signal => done < signal.SampleCount))
            {
                var block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, signal.SampleCount - done));
                file.Read(signal, done, block);
                ref var sums = ref moments[signal.Index];
                double step = Vectors.Mean(block) - sums.Mean;
                double share = block.Length / (double)(done + block.Length);
                sums.Squares +=
                    (Math.Pow(Vectors.StandardDeviation(block), 2) * block.Length) + (step * step * done * share);
                sums.Mean += step * share;
            }
        }

        return moments;
    }

    private static void Describe(Inspection seen, Terminal terminal)
    {
        const string Unknown = "unknown";
        string length =
            $"{Prose.Duration(seen.Segments.Sum(segment => segment.DurationSeconds))} in "
            + $"{Prose.Count(seen.Segments.Count, "segment")}";
        terminal.Line(
            $"{seen.Format}, {length}, {(seen.Start is { } time ? $"from {time:yyyy-MM-dd HH:mm:ss}" : "date unknown")}"
        );
        var (code, sex, birthDate, name) = seen.Patient;
        string born = birthDate?.ToString("O") ?? Unknown;
        terminal.Line($"Patient code {code ?? Unknown}, name {name ?? Unknown}, born {born}, sex {sex ?? Unknown}");
        terminal.Table(["Signal", "Read as", "Hz", "Mean", "SD", "Unit", "Filters"], seen.Signals.Select(Row));
        seen.Annotations.ToList().ForEach(note => terminal.Line($"{note.OnsetSeconds, 10:0.###} s  {note.Text}"));
        seen.Warnings.ToList().ForEach(warning => terminal.Line($"Warning: {warning}"));
    }

    private static string[] Row(InspectedSignal signal) =>
        [
            signal.Label,
            signal.ReadAs ?? "not EEG",
            $"{signal.SampleRate:0.###}",
            $"{signal.Mean:0.##}",
            $"{signal.Sd:0.##}",
            signal.Unit,
            signal.Prefiltering,
        ];

    /// <param name="ReadAs">The electrode and its reference; null for what is not analysed.</param>
    private sealed record InspectedSignal(
        string Label,
        double SampleRate,
        long Samples,
        string Unit,
        double Mean,
        double Sd,
        string Prefiltering,
        string? ReadAs
    );

    private sealed record Inspection(
        string Format,
        DateTime? Start,
        HeaderPatient Patient,
        string? Equipment,
        long? DeclaredRecords,
        long Records,
        IReadOnlyList<string> Warnings,
        IReadOnlyList<InspectedSignal> Signals,
        IReadOnlyList<RecordedSegment> Segments,
        IReadOnlyList<RecordingNote> Annotations
    );
}

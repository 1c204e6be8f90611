using System.IO.Compression;
using System.Text;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Tests.Support;

/// <summary>
/// One simulated EEG, to be written in any vendor's format. Its samples are whole steps that every format can hold.
/// </summary>
internal sealed record TestStudy(string[] Labels, short[][] Steps)
{
    public const double MicrovoltsPerStep = 0.09765625;
    public const int Rate = 200;

    public static readonly string[] Formats = ["EEG-1100", "EEG-1200A", "Micromed", "Persyst", "BrainVision"];

    public DateTime Start { get; init; } = new(2015, 6, 15, 9, 30, 0);

    public string Code { get; init; } = "";

    public DateOnly? Born { get; init; }

    /// <summary>It lies before any gap.</summary>
    public (double Seconds, string Text) Note { get; init; } = (3.5, "eyes closed");

    /// <summary>A pause of <see cref="GapSeconds"/> after so many seconds.</summary>
    public int? GapAfter { get; init; }

    public int GapSeconds { get; init; } = 100;

    public int Frames => Steps[0].Length;

    /// <summary>The first frame of each stretch, its frames, and its seconds from the start.</summary>
    public (int First, int Count, int Seconds)[] Stretches =>
        GapAfter is { } after
            ? [(0, after * Rate, 0), (after * Rate, Frames - (after * Rate), after + GapSeconds)]
            : [(0, Frames, 0)];

    public static TestStudy Of(int seed = 1, int seconds = 31)
    {
        var signals = TestEdf.Eeg(seed, seconds, rate: Rate).Signals;
        return new TestStudy(
            [.. signals.Select(signal => signal.Label)],
            [
                .. signals.Select(signal =>
                    Array.ConvertAll(signal.Samples, sample => (short)Math.Round(sample / MicrovoltsPerStep))
                ),
            ]
        );
    }

    public static byte[] Zip(
        IEnumerable<KeyValuePair<string, byte[]>> files,
        CompressionLevel level = CompressionLevel.Fastest
    )
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Opens the first.</summary>
    public static T Open<T>(Dictionary<string, byte[]> files, Func<EegRecording, T> use)
    {
        var folder = Directory.CreateTempSubdirectory("eegreg-test-");
        try
        {
            files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(folder.FullName, file.Key), file.Value));
            using var recording = EegRecording.Open(Path.Combine(folder.FullName, files.Keys.First()));
            return use(recording);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public TestStudy Cut(int fromFrame, int seconds) =>
        this with
        {
            Steps = Array.ConvertAll(Steps, steps => steps[fromFrame..(fromFrame + (seconds * Rate))]),
            Start = Start.AddSeconds(fromFrame / Rate),
        };

    /// <summary>An export: decorated labels, and steps of 0.1 microvolts unless it is exact.</summary>
    public TestEdf Edf(bool exact = false) =>
        new TestEdf([
            .. Labels.Zip(Steps, (label, steps) =>
                new TestSignal(
                    $"EEG {label}-Ref",
                    Rate,
                    Array.ConvertAll(steps, step => step * MicrovoltsPerStep),
                    Min: exact ? "-3200" : "-3276.8",
                    Max: exact ? "3199.902" : "3276.7"
                )
            ),
        ])
        {
            Start = Start,
        }.Noting((Note.Seconds, null, Note.Text));

    /// <summary>The main file is first.</summary>
    public Dictionary<string, byte[]> Files(string format, string stem = "x") =>
        format switch
        {
            "EEG-1100" or "EEG-1200A" => TestNihonKohden.Files(this, stem, isExtended: format == "EEG-1200A"),
            "Micromed" => new() { [$"{stem}.TRC"] = Micromed() },
            "Persyst" => new()
            {
                [$"{stem}.lay"] = Encoding.UTF8.GetBytes(Lay(stem)),
                [$"{stem}.dat"] = Interleaved(0, Frames),
            },
            _ => BrainVision(stem),
        };

    /// <param name="zero">Added to each.</param>
    /// <param name="spare">Words after each frame.</param>
    public byte[] Interleaved(int first, int count, int zero = 0, int spare = 0) =>
        [
            .. Enumerable
                .Range(first, count)
                .SelectMany(frame => Steps.Select(steps => steps[frame] + zero).Concat(new int[spare]))
                .SelectMany(word => BitConverter.GetBytes((ushort)word)),
        ];

    public Dictionary<string, byte[]> BrainVision(string stem, string type = "INT_16", bool vectorized = false)
    {
        string header = $"""
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile={stem}.eeg
            MarkerFile={stem}.vmrk
            DataFormat={(type == "ASCII" ? type : "BINARY")}
            DataOrientation={(vectorized ? "VECTORIZED" : "MULTIPLEXED")}
            NumberOfChannels={Labels.Length}
            DataPoints={Frames}
            SamplingInterval={1e6 / Rate}
            [Binary Infos]
            BinaryFormat={type}
            [Channel Infos]
            {string.Join('\n', Labels.Select((label, at) => $"Ch{at + 1}={label},,{MicrovoltsPerStep},µV"))}
            """;
        var markers = Stretches
            .Select(part =>
                $"Mk=New Segment,,{part.First + 1},1,0,{Start.AddSeconds(part.Seconds):yyyyMMddHHmmssffffff}"
            )
            .Append($"Mk=Comment,{Note.Text},{(Note.Seconds * Rate) + 1},1,0");
        var lines = vectorized
            ? Steps
            : Enumerable.Range(0, Frames).Select(frame => Array.ConvertAll(Steps, steps => steps[frame]));
        byte[] data =
            type == "ASCII"
                ? Encoding.ASCII.GetBytes(string.Join("\r\n", lines.Select(line => string.Join(",0 ", line))))
                :
                [
                    .. lines
                        .SelectMany(line => line)
                        .SelectMany(step =>
                            type switch
                            {
                                "INT_16" => BitConverter.GetBytes(step),
                                "INT_32" => BitConverter.GetBytes((int)step),
                                _ => BitConverter.GetBytes((float)step),
                            }
                        ),
                ];
        return new()
        {
            [$"{stem}.vhdr"] = Encoding.UTF8.GetBytes(header),
            [$"{stem}.eeg"] = data,
            [$"{stem}.vmrk"] = Encoding.UTF8.GetBytes(string.Join('\n', markers.Prepend("[Marker Infos]"))),
        };
    }

    private string Lay(string stem) =>
        $"""
            [FileInfo]
            File=D:\Old\{stem.ToUpperInvariant()}.DAT
            FileType=Interleaved
            SamplingRate={Rate}
            Calibration={MicrovoltsPerStep}
            WaveformCount={Labels.Length}
            DataType=0
            [Patient]
            ID={Code}
            Birthdate={Born:MM/dd/yy}
            TestDate={Start:yyyy.MM.dd}
            TestTime={Start:HH:mm:ss}
            [ChannelMap]
            {string.Join('\n', Labels.Select((label, at) => $"{label}-Ref={at + 1}").Reverse())}
            [SampleTimes]
            {string.Join('\n', Stretches.Select(part => $"{part.First}={34200 + part.Seconds}"))}
            [Comments]
            {Note.Seconds},0,0,65542,{Note.Text}
            """;

    private byte[] Micromed()
    {
        const int Order = 640,
            Cuts = 1152,
            Notes = 1200,
            Electrodes = 1400;
        int data = Electrodes + (128 * (Labels.Length + 1));
        var file = new Patched()
            .Text(0, "* MICROMED  Brain-Quick file *")
            .Bytes(128, Start.Day, Start.Month, Start.Year - 1900, Start.Hour, Start.Minute, Start.Second)
            .Bytes(106, Born?.Month ?? 0, Born?.Day ?? 0, Born?.Year - 1900 ?? 0)
            .Longs(138, data)
            .Words(142, Labels.Length, 2 * Labels.Length, Rate, 2)
            .Bytes(175, 4)
            .Text(176, "ORDER")
            .Longs(184, Order, 512)
            .Text(192, "LABCOD")
            .Longs(200, Electrodes, data - Electrodes)
            .Text(208, "NOTE")
            .Longs(216, Notes, 88)
            .Text(224, "TRONCA")
            .Longs(232, Cuts, 24)
            .Longs(Notes, (int)(Note.Seconds * Rate))
            .Text(Notes + 4, Note.Text)
            .Longs(Cuts, [.. Stretches[1..].SelectMany(part => new[] { part.Seconds * Rate, part.First })]);
        foreach (var (at, label) in Labels.Index())
        {
            int number = Labels.Length - at;
            int record = Electrodes + (128 * number);
            file.Words(Order + (2 * at), number)
                .Text(record + 2, label)
                .Text(record + 8, "G2")
                .Longs(record + 14, 0, 65535, 32768, -3200, 3200)
                .Words(record + 44, 1);
        }

        return file.Put(data, Interleaved(0, Frames, zero: 32768)).ToArray();
    }
}

/// <summary>Bytes that are written by their offsets.</summary>
internal sealed class Patched : MemoryStream
{
    public Patched Put(int at, byte[] bytes)
    {
        Position = at;
        Write(bytes);
        return this;
    }

    public Patched Text(int at, string text) => Put(at, Encoding.Latin1.GetBytes(text));

    public Patched Bytes(int at, params int[] values) => Put(at, Array.ConvertAll(values, value => (byte)value));

    public Patched Words(int at, params int[] values) =>
        Put(at, [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value))]);

    public Patched Longs(int at, params int[] values) => Put(at, [.. values.SelectMany(BitConverter.GetBytes)]);
}

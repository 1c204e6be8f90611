using System.Text;

namespace EegRegistry.Tests.Support;

/// <summary>Writes the four files. The codes are not the factory's, so only the .21E gives the right labels.</summary>
internal static class TestNihonKohden
{
    private const int List = 0x400;
    private const int ExtendedLists = 0x500;
    private const int ExtendedList = 0x540;
    private const int FirstBlock = 0x600;

    public static Dictionary<string, byte[]> Files(TestStudy study, string stem, bool isExtended) =>
        new()
        {
            [$"{stem}.EEG"] = Signal(study, isExtended),
            [$"{stem}.21e"] = Encoding.ASCII.GetBytes(
                $"[SD_DEF]\r\n0000=other\r\n[ELECTRODE]\r\n{string.Concat(study.Labels.Select((label, at) => $"{at ^ 1:0000}={label}\r\n"))}"
            ),
            [$"{stem}.PNT"] = Patient(study),
            [$"{stem}.LOG"] = Log(study),
        };

    private static Patched Head(TestStudy study) =>
        new Patched().Text(0, "EEG-1100C V01.00").Text(0x40, $"{study.Start:yyyyMMddHHmmss}1");

    private static byte[] Signal(TestStudy study, bool isExtended)
    {
        var file = Head(study).Bytes(0x91, 1).Longs(0x92, List);
        var classic = isExtended ? (study with { Steps = study.Steps[..1], GapAfter = null }).Cut(0, 1) : study;
        int at = FirstBlock;
        foreach (var (number, part) in classic.Stretches.Index())
        {
            file.Bytes(List + 17, number + 1)
                .Longs(List + 18 + (20 * number), at)
                .Text(at, "\u0001TIME")
                .Put(at + 0x14, Convert.FromHexString($"{study.Start.AddSeconds(part.Seconds):yyMMddHHmmss}"))
                .Words(at + 0x1A, 0xC000 | TestStudy.Rate)
                .Longs(at + 0x1C, part.Count * 10 / TestStudy.Rate)
                .Bytes(at + 0x26, classic.Steps.Length);
            at = Finish(file, at + 0x27, classic, part.First, part.Count);
        }

        foreach (var (number, part) in (isExtended ? study.Stretches : []).Index())
        {
            file.Longs(0x3EE, ExtendedLists)
                .Bytes(ExtendedLists + 17, 1)
                .Longs(ExtendedLists + 18, ExtendedList)
                .Words(ExtendedList + 17, number + 1)
                .Longs(ExtendedList + 20 + (24 * number), at)
                .Text(at, "\u0001TIME")
                .Text(at + 0x14, $"{study.Start.AddSeconds(part.Seconds):yyyyMMddHHmmss}000000")
                .Longs(at + 0x28, TestStudy.Rate, part.Count * 10 / TestStudy.Rate)
                .Words(at + 0x44, study.Steps.Length);
            at = Finish(file, at + 0x48, study, part.First, part.Count);
        }

        return file.ToArray();
    }

    /// <summary>Writes a block's channels and frames, and gives its end.</summary>
    private static int Finish(Patched file, int at, TestStudy study, int first, int count)
    {
        for (int channel = 0; channel < study.Steps.Length; channel++)
        {
            file.Words(at + (10 * channel), channel ^ 1);
        }

        return (int)
            file.Put(at + (10 * study.Steps.Length), study.Interleaved(first, count, zero: 32768, spare: 1)).Length;
    }

    private static byte[] Patient(TestStudy study)
    {
        const int CaptionBytes = 3,
            ValueBytes = 12;
        string[] values = [study.Code, "exam 7", "", "Weibl.", $"{study.Born:yyyy/MM/dd}"];
        return Head(study)
            .Bytes(0x411, values.Length)
            .Bytes(0x412, [.. values.SelectMany(_ => new[] { CaptionBytes, ValueBytes, 0, 0 })])
            .Text(
                0x412 + (4 * values.Length),
                string.Concat(values.Select(value => "cap" + value.PadRight(ValueBytes, '\0')))
            )
            .ToArray();
    }

    private static byte[] Log(TestStudy study)
    {
        const int Main = 0x400,
            Twin = 0x500;
        var time = study.Start.AddSeconds(study.Note.Seconds);
        string text = study.Note.Text.PadRight(40, '\0');
        return Head(study)
            .Bytes(0x91, 1)
            .Longs(0x92, Main)
            .Longs(0x92 + (20 * 22), Twin)
            .Bytes(Main + 0x12, 1)
            .Text(Main + 0x14, $"{text[..20]}999999({time:yyMMddHHmmss})")
            .Bytes(Twin + 0x12, 1)
            .Text(Twin + 0x14, $"{text[20..]}0000{time:ffffff}".PadRight(45, '\0'))
            .ToArray();
    }
}

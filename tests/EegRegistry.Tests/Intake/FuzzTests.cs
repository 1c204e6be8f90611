using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using EegRegistry.Configuration;
using EegRegistry.Pipeline;
using EegRegistry.Store;

namespace EegRegistry.Tests.Intake;

/// <summary>
/// Damaged files through the whole intake, since a value that is read can still stop the filing of every later file.
/// </summary>
public partial class FuzzTests
{
    private const int FilesForEachSeed = 25;

    private const string Orders = """
{"resourceType":"Patient","id":"1","birthDate":"2008-05-20"}
{"resourceType":"MedicationRequest","id":"o","status":"completed","subject":{"reference":"Patient/1"},
"meta":{"lastUpdated":"2020-01-01T00:00:00Z"},"medicationCodeableConcept":{"text":"Onfi + VPA"},
"authoredOn":"2010-01-01","dispenseRequest":{"numberOfRepeatsAllowed":2,"expectedSupplyDuration":{"value":30,"code":"d"}},
"dosageInstruction":[{"sequence":1,"timing":{"repeat":{"boundsDuration":{"value":2,"code":"wk"}}}},{"sequence":2}]}
""";

    private static readonly string[] Extremes =
    [
        "0",
        "-1",
        "1850",
        "2200",
        "2200-12-31",
        "36500",
        "99999",
        "1e308",
        "1e-320",
        "2147483648",
        "NaN",
        "",
        "٣",
    ];

    private static readonly Dictionary<string, byte[]> Samples = new(
        HomeTemplate
            .Examples.Concat(
                new Dictionary<string, string>
                {
                    ["orders.ndjson"] = Orders,
                    ["bundle.json"] = FhirImportTests.Bundle,
                    ["summary.txt"] = MarkTests.Summary,
                    ["participants.tsv"] = "participant_id\tage\tsex\nsub-01\t7.5\tF\nsub-02\t18 months\tM\n",
                }
            )
            .Select(sample => KeyValuePair.Create(sample.Key, Encoding.UTF8.GetBytes(sample.Value)))
    )
    {
        ["2017.edf"] = (TestEdf.OneChannel(31, rate: 100) with { Patient = "EX1 F 20-MAY-2012 Example" })
            .Noting((3, 4, "Anfallsbeginn"), (9, null, "HV 2 min"), (20, null, "sz end"))
            .Bytes(),
        ["book.xlsx"] = TestWorkbook.Of([
            ["MRN", "Drug", "Start", "Dose"],
            [new Merged("EX1", "A2:A3"), "VPA", new DateTime(2012, 5, 4), 2.5],
            [null, new Struck("LTG"), 2011, new Broken("#REF!")],
        ]),
    };

    [Fact]
    public void Every_damaged_file_ends_as_a_value_or_a_coded_refusal()
    {
        int done = 0;
        Assert.All(Seeded.Seeds(usually: 12), seed =>
        {
            using var clinic = new Clinic();
            var random = new Random(seed);
            clinic.Put("patients.csv", Samples["patients.csv"]);
            for (int at = 0; at < FilesForEachSeed; at++)
            {
                var (name, valid) = random.Pick([.. Samples]);
                clinic.Put(
                    $"{at}/{name}",
                    name.EndsWith(".xlsx", StringComparison.Ordinal)
                        ? DamagedInside(valid, random)
                        : Damaged(valid, random)
                );
            }

            var files = clinic.Ingest().Status().Files;
            Assert.DoesNotContain(files, file =>
                file.State == FileState.Waiting || file.Problems.Any(problem => problem.Code == "file-unexpected")
            );
            Histories.History.Analysed(clinic);
            Assert.Empty(clinic.Read(db => db.Troubled()));
            new Publishing(clinic.Registry, default).CatchUp();
            done += files.Count(file => file.State == FileState.Done);
        });
        Assert.True(done > 0, "No damaged file could be read.");
    }

    /// <summary>Half are damaged blindly, and half keep their shape and get extreme numbers.</summary>
    private static byte[] Damaged(byte[] valid, Random random)
    {
        if (random.Next(2) == 0)
        {
            return Seeded.Mutate(valid, Math.Min(valid.Length, 1200), random);
        }

        bool hasFixedFields = valid is [(byte)'0', (byte)' ', ..];
        string text = Number()
            .Replace(Encoding.Latin1.GetString(valid), number =>
            {
                string extreme = random.Next(8) == 0 ? random.Pick(Extremes) : number.Value;
                return hasFixedFields ? extreme.PadRight(number.Length)[..number.Length] : extreme;
            });
        return Encoding.Latin1.GetBytes(text);
    }

    /// <summary>Damage to the packed bytes would never get past the checksum.</summary>
    private static byte[] DamagedInside(byte[] workbook, Random random)
    {
        using var bytes = new MemoryStream();
        bytes.Write(workbook);
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var part = random.Pick(zip.Entries).Open();
            byte[] xml = new byte[part.Length];
            part.ReadExactly(xml);
            part.SetLength(0);
            part.Write(Damaged(xml, random));
        }

        return bytes.ToArray();
    }

    [GeneratedRegex("[0-9][-0-9.]*")]
    private static partial Regex Number();
}

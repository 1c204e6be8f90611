using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace EegRegistry.Tests.Fhir;

/// <summary>Against a real FHIR router on loopback, with its validation on.</summary>
public class MedplumTests() : OnEachDatabase(postgres: false)
{
    private static readonly string[] Types =
    [
        "Patient",
        "Device",
        "Condition",
        "MedicationStatement",
        "Observation",
        "DiagnosticReport",
    ];

    [Fact]
    public async Task A_childs_results_are_delivered_once_amended_in_place_and_withdrawn_when_they_move()
    {
        using var node = Needs.NodeServer("medplum");
        using var input = node.StandardInput;
        string server = $"http://127.0.0.1:{await node.StandardOutput.ReadLineAsync()}";
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server) };
        Assert.False(
            (await http.PostAsJsonAsync("Observation", new { resourceType = "Observation" })).IsSuccessStatusCode,
            "The server does not validate."
        );
        var (a, b) = (await Register("A"), await Register("B"));
        Clinic
            .Put("patients.csv", "patient_id,name,birth_date,diagnosis\nA,Ours,2008-05-20,LGS\nB,,,\nC,,,\n")
            .Put("A/drugs.csv", "drug,start,dose,unit\nLEV,2010,250,mg\n")
            .Put("A/x.edf", TestEdf.Eeg().Noting((5, 5, "sz")))
            .Put("C/drugs.csv", "drug,start\nVPA,2010\n")
            .Process();

        var first = await Clinic.Run("fhir", "push", "--server", server);
        string everything = await Contents();
        Assert.Contains(
            "no patient with this id",
            (string)first["deliveries"]["problems"].AsArray().Single()["reason"]
        );
        Assert.Equal(0, (int)(await Clinic.Run("fhir", "push", "--server", server))["sent"]);

        // As after a restore from an old backup: the registry has forgotten what it sent.
        Clinic.Registry.Database.Execute("delete from delivery");
        Assert.Equal((int)first["sent"], (int)(await Clinic.Run("fhir", "push", "--server", server))["sent"]);
        Assert.Equal(everything, await Contents());
        var (index, report) = (await Mse(a), (await All("DiagnosticReport")).Single());
        Assert.Equal(
            Clinic.Dossier("A").Studies[0].Analysis.MseIndex.Value.Mean,
            (double)index["valueQuantity"]["value"],
            1e-7
        );
        Assert.Equal(
            (await All("Observation")).Select(item => $"Observation/{item["id"]}").Order(),
            report["result"].AsArray().Select(link => (string)link["reference"]).Order()
        );
        Assert.Equal($"Device/{(await All("Device")).Single()["id"]}", (string)index["device"]["reference"]);

        Clinic.Fix.Exclude("A/x.edf", "Fp1-F7", "loose");
        await Clinic.Process().Run("fhir", "push", "--server", server);
        var amended = await Mse(a);
        Assert.Equal(((string)index["id"], "amended"), ((string)amended["id"], (string)amended["status"]));
        Assert.NotEqual((double)index["valueQuantity"]["value"], (double)amended["valueQuantity"]["value"]);

        Clinic.Fix.Assign("A/x.edf", "B", "");
        await Clinic.Set(("Fhir:Server", server), ("Fhir:CreateMissingPatients", "true")).Run("run");
        Assert.All(
            (await All("Observation")).Concat(await All("DiagnosticReport")).Where(item => IsOf(item, a)),
            item => Assert.Equal(("entered-in-error", null), ((string)item["status"], item["valueQuantity"]))
        );
        Assert.Equal((double)amended["valueQuantity"]["value"], (double)(await Mse(b))["valueQuantity"]["value"]);

        Assert.Equal(0, (int)(await Clinic.Run("fhir", "push", "--retry"))["deliveries"]["held"]);
        Assert.Equal(3, (await All("Patient")).Count);
        Assert.True(
            JsonNode.DeepEquals(a, await http.GetFromJsonAsync<JsonNode>($"Patient/{a["id"]}")),
            "The EHR's Patient was changed."
        );

        async Task<JsonNode> Register(string code) =>
            await (
                await http.PostAsJsonAsync(
                    "Patient",
                    new
                    {
                        resourceType = "Patient",
                        name = new[] { new { text = "The EHR's own" } },
                        identifier = new[] { new { system = "https://eegreg.example/mrn", value = code } },
                    }
                )
            ).Content.ReadFromJsonAsync<JsonNode>();

        async Task<List<JsonNode>> All(string type) =>
            [
                .. (await http.GetFromJsonAsync<JsonNode>($"{type}?_count=1000"))["entry"]
                    ?.AsArray()
                    .Select(entry => entry["resource"])
                    ?? [],
            ];

        async Task<JsonNode> Mse(JsonNode patient) =>
            (await All("Observation")).Single(item =>
                IsOf(item, patient) && (string)item["code"]["text"] == "MSE index"
            );

        async Task<string> Contents() =>
            string.Join(
                '\n',
                (await Task.WhenAll(Types.Select(All)))
                    .SelectMany(all => all)
                    .Select(item =>
                        string.Join(
                            ' ',
                            item.AsObject()
                                .Where(field => field.Key != "meta")
                                .OrderBy(field => field.Key)
                                .Select(field => field.Value.ToJsonString())
                        )
                    )
                    .Order()
            );

        static bool IsOf(JsonNode item, JsonNode patient) =>
            (string)item["subject"]["reference"] == $"Patient/{patient["id"]}";
    }
}

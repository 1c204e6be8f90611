using System.Text;
using EegRegistry.Store;

namespace EegRegistry.Fhir;

internal enum FhirFormat
{
    Bundle,
    Ndjson,
}

/// <summary>Writes the stored resources to a folder.</summary>
internal static class FhirExport
{
    /// <summary>Returns the files written.</summary>
    /// <param name="since">Changes since then include the withdrawals of patients who are no longer listed.</param>
    public static List<string> Write(
        Registry registry,
        string folder,
        FhirFormat format,
        string? patientCode,
        DateTimeOffset? since
    ) =>
        registry.Database.Read(db =>
        {
            string stamp = since is { } instant ? Session.Stamp(instant) : "";
            long? only = patientCode is null ? null : db.RequirePatient(patientCode).Id;
            var patients = db.ChangedPatients(stamp)
                .FindAll(patient => (only is null || patient.Id == only) && (patient.IsListed || since is not null));
            var bundles = new Bundles(registry.Home);
            Files.PrivateFolder(folder);
            if (format == FhirFormat.Ndjson)
            {
                return Ndjson(
                    folder,
                    bundles,
                    patients
                        .SelectMany(patient => db.Outbox(patient.Id))
                        .Where(item => string.CompareOrdinal(item.ChangedAt, stamp) >= 0)
                );
            }

            return patients.ConvertAll(patient =>
            {
                string path = Path.Combine(folder, Files.SafeName(patient.Code) + ".json");
                Files.Write(path, bundles.Standalone(db.Outbox(patient.Id), stamp));
                return path;
            });
        });

    private static List<string> Ndjson(string folder, Bundles bundles, IEnumerable<OutboxItem> items)
    {
        Dictionary<string, FileStream> files = [];
        HashSet<string> devices = [];
        try
        {
            foreach (var item in items.Where(item => item.Type != "Device" || devices.Add(item.Identifier)))
            {
                var file = files.GetValueOrDefault(item.Type)
                    ?? (files[item.Type] = File.Create(Files.TemporaryIn(folder)));
                file.Write(Encoding.UTF8.GetBytes(bundles.Resource(item).ToJsonString(Json.Stored) + "\n"));
            }

            return
            [
                .. files.Select(file =>
                {
                    string path = Path.Combine(folder, file.Key + ".ndjson");
                    file.Value.Flush(flushToDisk: true);
                    file.Value.Dispose();
                    Disk.Move(file.Value.Name, path);
                    return path;
                }),
            ];
        }
        finally
        {
            foreach (var file in files.Values)
            {
                file.Dispose();
                File.Delete(file.Name);
            }
        }
    }
}

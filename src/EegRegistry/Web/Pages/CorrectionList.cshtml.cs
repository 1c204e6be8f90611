using EegRegistry.Store;

namespace EegRegistry.Web.Pages;

internal sealed class CorrectionListModel(Registry registry) : RegistryPage(registry)
{
    public List<HistoryLine> Lines { get; private set; } = [];

    public void OnGet(long? before)
    {
        Audit("list corrections");
        Lines = HistoryOf(patientId: null, recordingId: null, before ?? long.MaxValue);
    }
}

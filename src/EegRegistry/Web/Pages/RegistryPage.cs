using EegRegistry.Reports;
using EegRegistry.Store;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace EegRegistry.Web.Pages;

/// <summary>What every page needs of the registry.</summary>
internal abstract class RegistryPage(Registry registry) : PageModel
{
    /// <summary>The width of a PDF's text, in points.</summary>
    public const double FullWidth = 511;

    protected Registry Registry => registry;

    public static (IEnumerable<Block> Blocks, double Width) Full(IEnumerable<Block> blocks) => (blocks, FullWidth);

    /// <summary>A stored instant, on the clinic's clock.</summary>
    public string Local(string stamp) => $"{registry.Local(Session.Instant(stamp)):yyyy-MM-dd HH:mm}";

    protected void Audit(string action, long? patientId = null, string detail = "") =>
        registry.Audit(User.Actor(), action, patientId, detail);
}

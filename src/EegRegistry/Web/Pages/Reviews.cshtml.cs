using EegRegistry.Store;

namespace EegRegistry.Web.Pages;

internal sealed class ReviewsModel(Registry registry) : RegistryPage(registry)
{
    public const int PageSize = 100;

    public List<AwaitedReview> All { get; private set; } = [];

    public int From { get; private set; }

    public void OnGet(int from)
    {
        Audit("list reviews");
        All = Registry.Database.Read(db => db.AwaitedReviews());
        From = Math.Clamp(from, 0, All.Count);
    }
}

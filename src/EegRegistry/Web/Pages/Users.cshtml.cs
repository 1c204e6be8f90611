using EegRegistry.Store;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EegRegistry.Web.Pages;

[Authorize(nameof(Role.Admin))]
internal sealed class UsersModel(Registry registry) : RegistryPage(registry)
{
    public List<Account> All { get; private set; } = [];

    public string? Changed { get; private set; }

    private Accounts Accounts => new(Registry, User.Actor());

    public IActionResult OnGet(string? changed)
    {
        Audit("list users");
        All = Registry.Database.Read(db => db.Accounts());
        Changed = All.Find(account => account.Name == changed)?.Name;
        return Page();
    }

    public IActionResult OnPostAdd(string? name, Role role, string? password) =>
        Try(() => Accounts.Add(name ?? "", role, () => password ?? ""))
            ? LocalRedirect("/users")
            : OnGet(changed: null);

    public IActionResult OnPostRole(string? name, Role role) => Change(name, known => Accounts.SetRole(known, role));

    public IActionResult OnPostPassword(string? name, string? password) =>
        Change(name, known => Accounts.SetPassword(known, () => password ?? ""));

    public async Task<IActionResult> OnPostSignerAsync(string? name, string? signsAs)
    {
        name = Accounts.Normalised(name ?? "");
        if (!Try(() => Accounts.SetSigner(name, signsAs ?? "")))
        {
            return OnGet(changed: null);
        }

        if (name == User.Identity!.Name)
        {
            await Access.SignIn(HttpContext, Registry.Database.Read(db => db.Account(name))!);
        }

        return LocalRedirect("/users" + Urls.Query(("changed", name)));
    }

    public IActionResult OnPostRemove(string? name) => Change(name, Accounts.Remove);

    /// <summary>Never one's own, so that the pages always leave an admin.</summary>
    private IActionResult Change(string? typed, Action<string> change)
    {
        string name = Accounts.Normalised(typed ?? "");
        if (name == User.Identity!.Name)
        {
            Failure = "Another admin has to change your role or remove you.";
            return OnGet(changed: null);
        }

        return Try(() => change(name)) ? LocalRedirect("/users" + Urls.Query(("changed", name))) : OnGet(changed: null);
    }
}

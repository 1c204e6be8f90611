using System.CommandLine;
using EegRegistry.Store;
using EegRegistry.Web;
using static EegRegistry.Cli.CommandLine;

namespace EegRegistry.Cli;

/// <summary>Who may use the web pages, and who did what.</summary>
internal static class AccessCommands
{
    public static Command[] All(CommandLine cli)
    {
        var name = Argument<string>("name", "The account's name.");
        var role = Choice<Role>(
            "--role",
            "A reader sees, an editor also uploads and assigns, an admin also reads the audit log."
        );
        var newRole = Argument<Role>("role", "reader, editor or admin.");
        var signsAs = Argument<string>(
            "signs-as",
            "The name that signed reports show. An empty one takes the right away."
        );
        var patient = Option<string?>("--patient", "Only entries about this patient.", "ID");
        var count = new Option<int>("--last")
        {
            Description = "How many entries.",
            HelpName = "N",
            DefaultValueFactory = _ => 100,
        };
        return
        [
            Group(
                "user",
                "Accounts for the web pages. A password is asked for, or read from standard input.",
                Change("add", "Create an account.", [name, role], (call, accounts) =>
                    accounts.Add(call.Get(name), call.Get(role), () => NewPassword(call))
                ),
                Change("password", "Set a new password, which ends the account's sign-ins.", [name], (call, accounts) =>
                    accounts.SetPassword(call.Get(name), () => NewPassword(call))
                ),
                Change("role", "Change an account's role.", [name, newRole], (call, accounts) =>
                    accounts.SetRole(call.Get(name), call.Get(newRole))
                ),
                Change("signer", "Let an account sign reports.", [name, signsAs], (call, accounts) =>
                    accounts.SetSigner(call.Get(name), call.Get(signsAs))
                ),
                Change("remove", "Remove an account, which ends its access at once.", [name], (call, accounts) =>
                    accounts.Remove(call.Get(name))
                ),
                cli.Command("list", "List the accounts.", [], call =>
                {
                    var accounts = call.Registry.Database.Read(db => db.Accounts());
                    call.Print(
                        new
                        {
                            Users = accounts.Select(account => new
                            {
                                account.Name,
                                account.Role,
                                account.SignsAs,
                            }),
                        },
                        () =>
                            call.Terminal.Table(
                                ["Name", "Role", "Signs as"],
                                accounts.Select(account => new[] { account.Name, account.Role.Code(), account.SignsAs })
                            )
                    );
                })
            ),
            cli.Command("audit", "Show who saw, downloaded or changed what.", [patient, count], call =>
            {
                var entries = call.Registry.Database.Read(db =>
                    db.AuditEntries(
                        call.Get(patient) is { } code ? db.RequirePatient(code).Id : null,
                        long.MaxValue,
                        Math.Max(0, call.Get(count))
                    )
                );
                call.Registry.Audit(call.Actor, "view audit log");
                call.Print(new { entries }, () =>
                    call.Terminal.Table(
                        ["When", "Who", "Via", "What", "Patient", "Detail"],
                        entries.Select(e => new[] { e.At, e.Who, e.Via, e.Action, e.Patient, e.Detail })
                    )
                );
            }),
        ];

        Command Change(string verb, string description, Symbol[] takes, Action<Call, Accounts> change) =>
            cli.Command(verb, description, takes, call =>
            {
                change(call, new Accounts(call.Registry, call.Actor));
                call.Print(new { User = Accounts.Normalised(call.Get(name)) }, "Done.");
            });
    }

    private static string NewPassword(Call call)
    {
        string password = call.Terminal.Secret($"Password ({Accounts.ShortestPassword} characters or more):");
        return !call.Terminal.IsInteractive || call.Terminal.Secret("Again:") == password
            ? password
            : throw new RegistryException("The two passwords differ. Nothing was changed.");
    }
}

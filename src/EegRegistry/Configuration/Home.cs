using System.Text;
using EegRegistry.Signals;
using EegRegistry.Signals.Montages;
using Quartz;

namespace EegRegistry.Configuration;

/// <summary>One installation's folder and its checked settings.</summary>
internal sealed class Home
{
    public const string SettingsFile = "appsettings.json";

    private static readonly string[] OtherSections =
    [
        "Profiles",
        "ConnectionStrings",
        "Logging",
        "Kestrel",
        "AllowedHosts",
    ];

    /// <param name="overrides">Win over the file and the environment.</param>
    /// <exception cref="RegistryException">A setting is wrong.</exception>
    public Home(string folder, IEnumerable<KeyValuePair<string, string?>>? overrides = null)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var file = ReadFile();
        Configuration = new ConfigurationBuilder()
            .AddConfiguration(file)
            .AddEnvironmentVariables()
            .AddInMemoryCollection(overrides)
            .Build();

        // The environment holds much that is not ours, so only the file is checked for unknown sections.
        Settings = StrictBinder.Bind(
            new Settings(),
            file.GetChildren()
                .Select(section => section.Key)
                .Union(
                    typeof(Settings).GetProperties().Select(property => property.Name),
                    StringComparer.OrdinalIgnoreCase
                )
                .Except(OtherSections, StringComparer.OrdinalIgnoreCase)
                .Select(Configuration.GetSection)
        );
        Profiles = ReadProfiles();
        Check();
    }

    public string Folder { get; }

    public IConfiguration Configuration { get; }

    public Settings Settings { get; }

    public IReadOnlyDictionary<string, AnalysisProfile> Profiles { get; }

    public string Inbox => Resolve(Settings.Inbox.Path);

    public string Data => Resolve("data");

    public string Archive => Resolve(Settings.Archive.Path);

    public string Reports => Resolve(Settings.Reports.Path);

    public string? ConnectionString =>
        Configuration.GetConnectionString("Registry") is { Length: > 0 } text ? text : null;

    /// <summary>The names that the web pages answer to. As in any ASP.NET Core program, semicolons part them.</summary>
    public string[] AllowedHosts
    {
        get
        {
            var setting = Configuration.GetSection("AllowedHosts");
            string all = setting.Value ?? string.Join(';', setting.GetChildren().Select(item => item.Value));
            string[] names = all.Split(
                [';', ','],
                StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
            );
            return names.Length > 0 ? names : ["*"];
        }
    }

    public string Resolve(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, Folder));

    /// <summary>
    /// Elsewhere than in the home, a missing inbox is a share that is not mounted, and is not created.
    /// </summary>
    public void CreateDefaultInbox()
    {
        if (Inbox == Resolve(new InboxSettings().Path))
        {
            Directory.CreateDirectory(Inbox);
        }
    }

    public AnalysisProfile Profile(string name) =>
        Profiles.GetValueOrDefault(name)
        ?? throw new RegistryException(
            $"There is no profile {Problem.Quote(name)}. The profiles are {Prose.List(Profiles.Keys)}."
        );

    private IConfigurationRoot ReadFile()
    {
        string path = Resolve(SettingsFile);
        var builder = new ConfigurationBuilder();
        try
        {
            return (
                File.Exists(path) ? builder.AddJsonStream(new MemoryStream(File.ReadAllBytes(path))) : builder
            ).Build();
        }
        catch (Exception error) when (error is System.Text.Json.JsonException or FormatException)
        {
            string where = error is System.Text.Json.JsonException { LineNumber: { } line } ? $", line {line + 1}" : "";
            throw new RegistryException(
                $"{path}{where}: this is not valid JSON. {error.Message.Split(" LineNumber")[0]}",
                error
            );
        }
    }

    private Dictionary<string, AnalysisProfile> ReadProfiles()
    {
        var builtIn = new[] { AnalysisProfile.Standard, AnalysisProfile.Published }.ToDictionary(
            profile => profile.Name,
            StringComparer.OrdinalIgnoreCase
        );
        var profiles = new Dictionary<string, AnalysisProfile>(builtIn, StringComparer.OrdinalIgnoreCase);
        foreach (var section in Configuration.GetSection("Profiles").GetChildren())
        {
            string parent = section["BasedOn"] ?? AnalysisProfile.Standard.Name;
            var start = builtIn.GetValueOrDefault(parent)
                ?? throw StrictBinder.Wrong($"{section.Path}:BasedOn", parent, "standard or published");
            var profile = StrictBinder.Bind(
                start,
                section.GetChildren().Where(child => !child.Key.Equals("BasedOn", StringComparison.OrdinalIgnoreCase))
            ) with
            {
                Name = section.Key,
            };
            try
            {
                profile.Validate();
            }
            catch (ArgumentException error)
            {
                throw new RegistryException($"In the setting {section.Path}, {error.Message}", error);
            }

            if (!profiles.TryAdd(section.Key, profile))
            {
                throw new RegistryException(
                    $"The setting {section.Path} has the name of a built-in profile. Give yours another name."
                );
            }
        }

        return profiles;
    }

    private void Check()
    {
        var (clinic, fhir) = (Settings.Clinic, Settings.Fhir);
        Require(
            clinic.TimeZone.Length == 0 || TimeZoneInfo.TryFindSystemTimeZoneById(clinic.TimeZone, out _),
            "Clinic:TimeZone",
            "a time zone such as Europe/Madrid"
        );
        Require(
            CodePagesEncodingProvider.Instance.GetEncoding(Settings.Intake.CodePage) is not null
                || Settings.Intake.CodePage == 28591,
            "Intake:CodePage",
            "a code page such as 1252, 1250, 1251 or 932"
        );
        Require(
            Settings.Intake.SeizureWords.Any(char.IsLetter),
            "Intake:SeizureWords",
            "words with commas between them"
        );
        Require(
            Profiles.ContainsKey(Settings.Analysis.Profile),
            "Analysis:Profile",
            "one of " + string.Join(", ", Profiles.Keys)
        );
        Require(
            Settings.Database.Provider == DatabaseProvider.Sqlite || ConnectionString is not null,
            "ConnectionStrings:Registry",
            "set when Database:Provider is postgres"
        );
        Require(
            Settings.Reports.FallbackFont.Length == 0 || File.Exists(Resolve(Settings.Reports.FallbackFont)),
            "Reports:FallbackFont",
            "the path of a .ttf file"
        );
        Require(
            !new[] { Data, Archive, Reports }.Any(path => Files.IsWithin(path, Inbox)),
            "Inbox:Path",
            "a folder that holds neither the data nor the reports"
        );
        foreach (
            var section in Configuration
                .GetSection("Schedules")
                .GetChildren()
                .Where(section => !string.IsNullOrWhiteSpace(section.Value))
        )
        {
            Require(
                CronExpression.TryParse(section.Value, out _),
                section.Path,
                "a Quartz cron expression, such as \"0 0 2 * * ?\" for 02:00 daily"
            );
        }

        Require(IsUri(fhir.CanonicalUrl), "Fhir:CanonicalUrl", "an absolute URL");
        Require(IsUri(fhir.IdentifierSystem), "Fhir:IdentifierSystem", "an absolute URI");
        Require(IsUri(fhir.PatientIdentifierSystem), "Fhir:PatientIdentifierSystem", "an absolute URI");
        Require(
            fhir.Authentication != FhirAuthentication.Bearer || fhir.Token.Length > 0,
            "Fhir:Token",
            "set when Fhir:Authentication is bearer"
        );
        CheckLabels();
        var hl7 = Settings.Hl7;
        Require(
            hl7.Host.Length == 0 || Uri.CheckHostName(hl7.Host) != UriHostNameType.Unknown,
            "Hl7:Host",
            "a host's name or address, without a port"
        );
        Require(
            hl7.Host.Length == 0 || hl7.Tls || hl7.AllowPlainText || Transport.IsLoopback(hl7.Host),
            "Hl7:Host",
            "this machine, unless Hl7:Tls or Hl7:AllowPlainText is true"
        );
        Require(
            hl7.CaFile.Length == 0 || File.Exists(Resolve(hl7.CaFile)),
            "Hl7:CaFile",
            "the path of a certificate in PEM form"
        );
        if (fhir.Server.Length > 0)
        {
            Transport.ServerUrl(fhir.Server, "Fhir:Server");
        }

        if (fhir.Authentication == FhirAuthentication.Smart)
        {
            Require(fhir.ClientId.Length > 0, "Fhir:ClientId", "set when Fhir:Authentication is smart");
            Require(fhir.KeyId.Length > 0, "Fhir:KeyId", "set when Fhir:Authentication is smart");
            Require(File.Exists(Resolve(fhir.KeyFile)), "Fhir:KeyFile", "the path of a private key in PEM form");
        }

        static bool IsUri(string text) =>
            Uri.TryCreate(text, UriKind.Absolute, out var uri) && !uri.IsFile && !text.Contains(' ');
    }

    private void CheckLabels()
    {
        try
        {
            LabelMap.Parse(Settings.Intake.Labels);
        }
        catch (FormatException error)
        {
            throw new RegistryException($"In the setting Intake:Labels, {error.Message}.", error);
        }
    }

    private void Require(bool holds, string name, string valid)
    {
        if (!holds)
        {
            throw StrictBinder.Wrong(name, Configuration[name] ?? "", valid);
        }
    }
}

using Hl7.Fhir.Model;

namespace EegRegistry.Fhir;

/// <summary>The CodeSystem, ValueSet and Observation profile, under the configured canonical URL.</summary>
internal static class Definitions
{
    public static Resource[] Of(Vocabulary vocabulary) =>
        [
            new CodeSystem
            {
                Id = "eeg-entropy",
                Url = vocabulary.CodeSystemUrl,
                Name = "EegEntropy",
                Title = "EEG entropy measures, zones and verdicts",
                Status = PublicationStatus.Active,
                CaseSensitive = true,
                Content = CodeSystemContentMode.Complete,
                Concept =
                [
                    .. Vocabulary.Concepts.Select(concept => new CodeSystem.ConceptDefinitionComponent
                    {
                        Code = concept.Key,
                        Display = concept.Value,
                    }),
                ],
            },
            new ValueSet
            {
                Id = "eeg-entropy",
                Url = vocabulary.ValueSetUrl,
                Name = "EegEntropyCodes",
                Status = PublicationStatus.Active,
                Compose = new ValueSet.ComposeComponent
                {
                    Include = [new ValueSet.ConceptSetComponent { System = vocabulary.CodeSystemUrl }],
                },
            },
            new StructureDefinition
            {
                Id = "eeg-entropy-observation",
                Url = vocabulary.ProfileUrl,
                Name = "EegEntropyObservation",
                Title = "A result of EEG entropy analysis",
                Status = PublicationStatus.Active,
                FhirVersion = FHIRVersion.N4_0_1,
                Kind = StructureDefinition.StructureDefinitionKind.Resource,
                Abstract = false,
                Type = "Observation",
                BaseDefinition = "http://hl7.org/fhir/StructureDefinition/Observation",
                Derivation = StructureDefinition.TypeDerivationRule.Constraint,
                Differential = new StructureDefinition.DifferentialComponent { Element = Elements(vocabulary) },
            },
        ];

    private static List<ElementDefinition> Elements(Vocabulary vocabulary)
    {
        List<ElementDefinition> elements =
        [
            new("Observation")
            {
                Constraint =
                [
                    Rule(
                        "eeg-1",
                        "A value, the reason for none, or components",
                        "value.exists() or dataAbsentReason.exists() or component.exists()"
                    ),
                ],
            },
            new("Observation.identifier") { Min = 1 },
            new("Observation.code") { Binding = Ours() },
            new("Observation.subject") { Min = 1 },
            new("Observation.device") { Min = 1 },
            new("Observation.component")
            {
                Constraint =
                [
                    Rule("eeg-2", "A value, or the reason for none", "value.exists() xor dataAbsentReason.exists()"),
                ],
            },
            new("Observation.component.code") { Binding = Ours() },
        ];
        elements.ForEach(element => element.ElementId = element.Path);
        return elements;

        ElementDefinition.ElementDefinitionBindingComponent Ours() =>
            new() { Strength = BindingStrength.Required, ValueSet = vocabulary.ValueSetUrl };

        static ElementDefinition.ConstraintComponent Rule(string key, string human, string expression) =>
            new()
            {
                Key = key,
                Severity = ConstraintSeverity.Error,
                Human = human,
                Expression = expression,
            };
    }
}

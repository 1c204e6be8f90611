using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;

namespace EegRegistry.Configuration;

/// <summary>
/// Binds configuration to records. The framework's binder is not used because it accepts any number as an enum,
/// and names neither the valid keys nor the valid values.
/// </summary>
internal static class StrictBinder
{
    /// <summary>
    /// A copy of <paramref name="defaults"/> with the sections' values. An empty value keeps the default.
    /// </summary>
    public static T Bind<T>(T defaults, IEnumerable<IConfigurationSection> sections)
        where T : class => (T)BindRecord(defaults, sections);

    public static RegistryException Wrong(string name, string value, string valid) =>
        new($"The setting {name} is {Problem.Quote(value)}; it must be {valid}.");

    private static object BindRecord(object defaults, IEnumerable<IConfigurationSection> sections)
    {
        if (!sections.Any())
        {
            return defaults;
        }

        var properties = defaults
            .GetType()
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanWrite)
            .ToList();
        object bound = Activator.CreateInstance(defaults.GetType())!;
        properties.ForEach(property => property.SetValue(bound, property.GetValue(defaults)));
        foreach (var section in sections)
        {
            var property = properties.Find(candidate =>
                candidate.Name.Equals(section.Key, StringComparison.OrdinalIgnoreCase)
            )
                ?? throw new RegistryException(
                    $"There is no setting {section.Path}. "
                        + $"Valid here: {string.Join(", ", properties.Select(candidate => candidate.Name))}."
                );
            if (property.PropertyType.IsClass && property.PropertyType != typeof(string))
            {
                property.SetValue(bound, BindRecord(property.GetValue(bound)!, section.GetChildren()));
            }
            else if (section.GetChildren().Any())
            {
                throw new RegistryException($"The setting {section.Path} takes one value, not a list or a section.");
            }
            else if (!string.IsNullOrWhiteSpace(section.Value))
            {
                property.SetValue(bound, Convert(property, section.Path, section.Value.Trim()));
            }
        }

        return bound;
    }

    private static object Convert(PropertyInfo property, string name, string text)
    {
        var type = property.PropertyType;
        if (type == typeof(string))
        {
            return text;
        }

        if (type == typeof(bool))
        {
            return bool.TryParse(text, out bool flag) ? flag : throw Wrong(name, text, "true or false");
        }

        if (type.IsEnum)
        {
            var values = Enum.GetValues(type).Cast<Enum>().ToList();
            return values.Find(value => value.Code().Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw Wrong(name, text, "one of " + string.Join(", ", values.Select(value => value.Code())));
        }

        var range = property.GetCustomAttribute<RangeAttribute>();
        double min = System.Convert.ToDouble(range?.Minimum ?? int.MinValue, CultureInfo.InvariantCulture);
        double max = System.Convert.ToDouble(range?.Maximum ?? int.MaxValue, CultureInfo.InvariantCulture);
        bool whole = type == typeof(int);
        if (
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !(number >= min && number <= max)
            || (whole && number % 1 != 0)
        )
        {
            throw Wrong(
                name,
                text,
                (whole ? "a whole number" : "a number") + (range is null ? "" : $" from {min} to {max}")
            );
        }

        return System.Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
    }
}

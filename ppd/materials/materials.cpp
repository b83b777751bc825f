#include "ppd/materials/materials.h"

#include "common/messages/error.h"
#include "common/system/files.h"
#include "ppd/models/catalogue.h"

#include <toml++/toml.h>

#include <set>
#include <sstream>

namespace burin {
namespace fs = std::filesystem;
namespace {

constexpr int format_version = 1;

std::vector<Material> built_in() {
    std::vector<Material> materials;
    Material vinyl{"vinyl", "Starting point: closes each cut with a 1 mm overcut"};
    for (const Family* family : all_families()) {
        std::ranges::move(catalogue_of(*family).materials(), std::back_inserter(materials));
        if (family->knife)
            vinyl.tables[std::string(family->id)] = {{"Overcut", "1"}};
    }
    materials.push_back(vinyl);
    return materials;
}

/// Names become file names and PPD keywords.
bool is_valid_name(std::string_view name) {
    constexpr size_t longest_keyword = 40;
    const std::string lower = lower_case(name);
    return !name.empty() && name.size() <= longest_keyword && name[0] != '.' && name[0] != '-' && lower != "none" &&
           !lower.starts_with("custom") &&
           lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789._-") == name.npos;
}

void check_name(const std::string& name) {
    if (!is_valid_name(name))
        throw Error(
            "bad-material"_code,
            "{} cannot name a material. Use up to 40 letters, digits, dots, dashes and underscores, and not "
            "None or Custom.",
            in_quotes(name));
}

/// The model that a table's values are checked against.
const Model& model_for(const std::string& machines) {
    for (const Model& model : all_models())
        if (model.family->id == machines || model.id == machines)
            return model;
    throw Error("bad-material"_code, "{} is neither a family ({}) nor a model.", in_quotes(machines),
                family_ids(", "));
}

std::pair<std::string, std::string> checked_entry(const OptionTable& table, const std::string& key,
                                                  const std::string& value) {
    const Option* option = table.find(key);
    if (option == nullptr)
        throw Error("bad-material"_code, "There is no option {} for this machine.{}", in_quotes(key),
                    suggestion(key, table.names()));
    if (option->for_administrator() || option->name == "Material" || option->name == "AutoStart")
        throw Error("bad-material"_code, "A material cannot set {}. Remove it.", option->name);
    const std::string checked = option->checked(value);
    option->store(checked);
    return {option->name, checked};
}

std::string text_of(const toml::node& node) {
    if (node.is_boolean())
        return node.value_or(false) ? "True" : "False";
    if (node.is_number())
        return fmt::format("{}", node.value_or(0.0));
    if (!node.is_string())
        throw Error("bad-material"_code, "A value must be a number, true, false or text in quotes.");
    return node.value_or(std::string());
}

std::string toml_string(const std::string& text) {
    std::ostringstream out;
    out << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
    return out.str();
}

std::vector<fs::path> preset_files() {
    std::set<fs::path> files;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(materials_folder(), absent))
        if (entry.path().extension() == ".toml" && !entry.path().filename().string().starts_with('.'))
            files.insert(entry.path());
    return {files.begin(), files.end()};
}

Material load(const fs::path& file) {
    constexpr size_t largest_preset = size_t{1} << 20U;
    check_name(file.stem());
    return parse_material(file.stem(), read_file(file, largest_preset), file);
}

std::optional<fs::path> file_of(const std::string& name) {
    for (const fs::path& file : preset_files())
        if (same_ignoring_case(file.stem().string(), name))
            return file;
    return std::nullopt;
}

} // namespace

bool Material::suits(const Model& model) const {
    return tables.contains(std::string(model.id)) || tables.contains(std::string(model.family->id));
}

OptionValues Material::options_for(const Model& model) const {
    if (!suits(model))
        throw Error(
            "bad-material"_code,
            "The material {} has no settings for the {}. Choose another, or add them with `burin material add`.",
            name, model.id);
    OptionValues values;
    for (const std::string_view machines : {model.family->id, model.id})
        if (const auto table = tables.find(std::string(machines)); table != tables.end())
            values.insert(values.end(), table->second.begin(), table->second.end());
    return values;
}

fs::path materials_folder() {
    const std::string folder = environment("BURIN_MATERIALS");
    return folder.empty() ? "/etc/burin/materials" : folder;
}

Material parse_material(const std::string& name, std::string_view text, const fs::path& file) {
    Material material{name, {}, file, {}};
    size_t line = 1;
    try {
        if (contains(text, std::string_view("\0", 1)))
            throw Error("bad-material"_code, "The file is not UTF-8. Save it as UTF-8.");
        const toml::table root = toml::parse(text);
        if (const auto version = root["version"].value<int>(); version != format_version) {
            line = root.contains("version") ? root.get("version")->source().begin.line : 1;
            throw Error("bad-material"_code, "{}",
                        version > format_version ? "This preset is for a newer Burin. Upgrade Burin."
                                                 : "The file must begin with: version = 1");
        }
        for (const auto& [key, node] : root) {
            line = node.source().begin.line;
            const std::string section(key.str());
            if (section == "description") {
                material.description = printable(text_of(node));
            } else if (const toml::table* entries = node.as_table()) {
                const OptionTable table(model_for(section));
                OptionValues& values = material.tables[section];
                for (const auto& [option, value] : *entries) {
                    line = value.source().begin.line;
                    values.push_back(checked_entry(table, std::string(option.str()), text_of(value)));
                    if (std::ranges::count(values, values.back().first, &OptionValues::value_type::first) > 1)
                        throw Error("bad-material"_code, "{} is given twice. Remove one.", values.back().first);
                }
            } else if (section != "version") {
                throw Error("bad-material"_code, "{} must stand under the family that it is for, such as [{}].",
                            in_quotes(section), all_families()[0]->id);
            }
        }
    } catch (const toml::parse_error& error) {
        throw Error("bad-material"_code, "{}:{}: {}. Correct the file.", printable(file.string()),
                    error.source().begin.line, printable(error.description()));
    } catch (const Error& error) {
        throw Error("bad-material"_code, "{}:{}: {}", printable(file.string()), line, error.what());
    }
    return material;
}

std::string material_text(const Material& material) {
    std::string text =
        fmt::format("version = {}\ndescription = {}\n", format_version, toml_string(material.description));
    for (const auto& [machines, values] : material.tables) {
        text += fmt::format("\n[{}]\n", machines);
        for (const auto& [key, value] : values) {
            const auto number = parse_number(value);
            text += fmt::format("{} = {}\n", key,
                                number && fmt::format("{}", *number) == value ? value : toml_string(value));
        }
    }
    return text;
}

std::vector<Material> all_materials(std::vector<std::string>& problems) {
    std::vector<Material> materials = built_in();
    std::erase_if(materials, [](const Material& material) { return file_of(material.name).has_value(); });
    for (const fs::path& file : preset_files()) {
        try {
            materials.push_back(load(file));
        } catch (const Error& error) {
            problems.emplace_back(error.what());
        }
    }
    std::ranges::sort(materials, {}, &Material::name);
    return materials;
}

Material find_material(const std::string& name) {
    if (const auto file = file_of(name))
        return load(*file);
    std::vector<std::string> names;
    for (const Material& material : built_in()) {
        if (same_ignoring_case(material.name, name))
            return material;
        names.push_back(material.name);
    }
    for (const fs::path& file : preset_files())
        names.push_back(file.stem());
    throw Error("bad-material"_code, "There is no material {}.{} `burin material list` shows them all.",
                in_quotes(name), suggestion(name, names));
}

void save_material(const std::string& name, const std::string& description, const std::string& machines,
                   const OptionValues& values) {
    check_name(name);
    const auto existing = file_of(name);
    Material material = existing ? load(*existing) : Material{name, {}, materials_folder() / (name + ".toml"), {}};
    if (!description.empty())
        material.description = printable(description);
    const OptionTable table(model_for(machines));
    OptionValues& stored = material.tables[machines];
    for (const auto& [key, value] : values) {
        const auto entry = checked_entry(table, key, value);
        std::erase_if(stored, [&](const auto& old) { return old.first == entry.first; });
        stored.push_back(entry);
    }
    std::error_code failure;
    fs::create_directories(materials_folder(), failure);
    if (failure)
        throw Error("system"_code, "Cannot make {}: {}. Run this with sudo.",
                    in_quotes(materials_folder().string()), failure.message());
    write_file(material.file, material_text(material));
    // The filter runs as another user, whatever the administrator's umask.
    fs::permissions(material.file, fs::perms::group_read | fs::perms::others_read, fs::perm_options::add);
}

void remove_material(const std::string& name) {
    const auto file = file_of(name);
    if (!file)
        throw Error("bad-material"_code,
                    "{} is built in and cannot be removed. A preset of the same name replaces it.",
                    find_material(name).name);
    std::error_code failure;
    if (!fs::remove(*file, failure))
        throw Error("system"_code, "Cannot remove {}: {}. Run this with sudo.", in_quotes(file->string()),
                    failure.message());
}

} // namespace burin

#pragma once

#include "ppd/models/models.h"
#include "ppd/options/option.h"

#include <filesystem>
#include <map>

// Material presets: one TOML file each, in a folder that the administrator owns.
namespace burin {

struct Material {
    std::string name;
    std::string description;
    std::filesystem::path file; ///< Empty for a preset that is built in.
    /// Checked values, by the family or model that they are for. Speeds mean different things on each family.
    std::map<std::string, OptionValues> tables;

    bool suits(const Model& model) const;
    /// The family's values and then the model's. Refuses a model that the preset does not cover.
    OptionValues options_for(const Model& model) const;
};

/// /etc/burin/materials, or what BURIN_MATERIALS names.
std::filesystem::path materials_folder();
/// By name. A file that cannot be read is left out, and its error is added to `problems`.
std::vector<Material> all_materials(std::vector<std::string>& problems);
Material find_material(const std::string& name);
/// Errors name `file` and the line.
Material parse_material(const std::string& name, std::string_view text, const std::filesystem::path& file);
std::string material_text(const Material& material);

/// Sets the values for one family or model and keeps the preset's other tables.
void save_material(const std::string& name, const std::string& description, const std::string& machines,
                   const OptionValues& values);
void remove_material(const std::string& name);

} // namespace burin

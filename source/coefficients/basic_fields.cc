#include "coefficients/basic_fields.h"

#include <algorithm>

#include "base/error.h"
#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A field with one value everywhere. On straight-sided cells its integrals are exact. */
    class ConstantField : public Field
    {
    public:
      explicit ConstantField(const Value &constant)
        : Field(constant.is_tensor, true)
        , constant(constant)
      {
        if (constant.stiffness != nullptr)
          this->constant.stiffness = &stiffness.emplace(*constant.stiffness);
      }

      Value
      value(const Cell & /*cell*/, const Position & /*point*/) const override
      {
        return constant;
      }

      Value
      value_at(const Cell & /*cell*/, const Barycentric & /*point*/) const override
      {
        return constant;
      }

      std::optional<Value>
      constant_value() const override
      {
        return constant;
      }

    private:
      Value                constant;
      std::optional<Voigt> stiffness;
    };

    /** A function of the position, with nothing known about where it is smooth. */
    class FunctionField : public Field
    {
    public:
      FunctionField(std::function<Value(const Position &)> function, const bool is_tensor)
        : Field(is_tensor)
        , function(std::move(function))
      {}

      Value
      value(const Cell & /*cell*/, const Position &point) const override
      {
        return function(point);
      }

    private:
      const std::function<Value(const Position &)> function;
    };

    /** Passes each request on to the field that it has chosen for the cell. */
    class CellwiseField : public Field
    {
    public:
      CellwiseField(std::vector<FieldPointer> fields, CellChoice choose)
        : Field(std::any_of(fields.begin(),
                            fields.end(),
                            [](const FieldPointer &field) { return field->is_tensor; }),
                std::all_of(fields.begin(),
                            fields.end(),
                            [](const FieldPointer &field) { return field->is_cellwise_constant; }))
        , fields(std::move(fields))
        , choose(std::move(choose))
      {}

      const Field &
      on_cell(const Cell &cell) const override
      {
        return fields[choose(cell)]->on_cell(cell);
      }

      const Field &
      around(const Cell &cell, const Position &point) const override
      {
        return on_cell(cell).around(cell, point);
      }

      void
      find_interfaces(const Cell             &cell,
                      const Simplex          &part,
                      std::vector<Interface> &found) const override
      {
        on_cell(cell).find_interfaces(cell, part, found);
      }

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return on_cell(cell).value(cell, point);
      }

      void
      integrate(MomentCollector &collector, const Simplex &part) const override
      {
        on_cell(collector.cell).integrate(collector, part);
      }

      FieldPointer
      with_pieces(PieceMap &map) const override
      {
        std::vector<FieldPointer> mapped(fields.size());
        std::transform(fields.begin(), fields.end(), mapped.begin(), std::ref(map));
        return make_cellwise_field(std::move(mapped), choose);
      }

    private:
      const std::vector<FieldPointer> fields;
      const CellChoice                choose;
    };
  } // namespace

  FieldPointer
  make_constant_field(const Value &value)
  {
    return std::make_shared<ConstantField>(value);
  }

  FieldPointer
  make_function_field(std::function<Value(const Position &)> function, const bool is_tensor)
  {
    return std::make_shared<FunctionField>(std::move(function), is_tensor);
  }

  FieldPointer
  make_cellwise_field(std::vector<FieldPointer> fields, CellChoice choose)
  {
    return std::make_shared<CellwiseField>(std::move(fields), std::move(choose));
  }

  FieldPointer
  make_material_field(const FieldsById &fields, const FieldPointer &rest)
  {
    std::vector<FieldPointer>           list;
    std::map<unsigned int, std::size_t> places;
    for (const auto &[id, field] : fields)
      {
        places[id] = list.size();
        list.push_back(field);
      }
    if (rest)
      list.push_back(rest);

    return make_cellwise_field(list, [places, has_rest = rest != nullptr](const Cell &cell) {
      const auto entry = places.find(cell.material);
      if (entry == places.end() && !has_rest)
        fail("The coefficient has no value for the material ", cell.material, '.');
      return entry == places.end() ? places.size() : entry->second;
    });
  }
} // namespace DoGIP::internal

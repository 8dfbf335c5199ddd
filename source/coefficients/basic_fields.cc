#include "coefficients/basic_fields.h"

#include <algorithm>

#include "base/error.h"
#include "integration/integrator.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The same value everywhere. On straight-sided cells its integrals are exact. */
    class ConstantField : public Field
    {
    public:
      explicit ConstantField(const Value &constant)
        : Field(constant.is_tensor, true)
        , constant(constant)
      {}

      Value
      value(const Cell & /*cell*/, const Position & /*point*/) const override
      {
        return constant;
      }

      void
      integrate(Integrator &integrator, const Simplex &part) const override
      {
        if (integrator.cell().is_curved())
          Field::integrate(integrator, part);
        else
          integrator.add_simplex(part,
                                 integrator.integrand(constant, part.map(centroid(part.dim))));
      }

    private:
      const Value constant;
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

    /** Passes each request on to the field for the cell's material. */
    class MaterialField : public Field
    {
    public:
      MaterialField(FieldsById fields, FieldPointer rest)
        : Field(any_has(&Field::is_tensor, true, fields, rest),
                !any_has(&Field::is_cellwise_constant, false, fields, rest))
        , fields(std::move(fields))
        , rest(std::move(rest))
      {}

      const Field &
      on_cell(const Cell &cell) const override
      {
        if (const auto entry = fields.find(cell.material); entry != fields.end())
          return entry->second->on_cell(cell);
        if (!rest)
          fail("The coefficient has no value for the material ", cell.material, '.');
        return rest->on_cell(cell);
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
      integrate(Integrator &integrator, const Simplex &part) const override
      {
        on_cell(integrator.cell()).integrate(integrator, part);
      }

    private:
      static bool
      any_has(const bool Field:: *flag,
              const bool          value,
              const FieldsById   &fields,
              const FieldPointer &rest)
      {
        return (rest && (*rest).*flag == value) ||
               std::any_of(fields.begin(), fields.end(),
                           [&](const auto &entry) { return (*entry.second).*flag == value; });
      }

      const FieldsById   fields;
      const FieldPointer rest;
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
  make_material_field(FieldsById fields, FieldPointer rest)
  {
    return std::make_shared<MaterialField>(std::move(fields), std::move(rest));
  }
} // namespace DoGIP::internal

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
        : constant(constant)
      {}

      bool
      is_tensor() const override
      {
        return constant.is_tensor;
      }

      bool
      is_cellwise_constant() const override
      {
        return true;
      }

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
      FunctionField(std::function<Value(const Position &)> function, const bool tensor)
        : function(std::move(function))
        , tensor(tensor)
      {}

      bool
      is_tensor() const override
      {
        return tensor;
      }

      Value
      value(const Cell & /*cell*/, const Position &point) const override
      {
        return function(point);
      }

    private:
      const std::function<Value(const Position &)> function;
      const bool                                   tensor;
    };

    /** Passes each request on to the field for the cell's material. */
    class MaterialField : public Field
    {
    public:
      MaterialField(std::map<unsigned int, FieldPointer> fields, FieldPointer rest)
        : fields(std::move(fields))
        , rest(std::move(rest))
      {}

      bool
      is_tensor() const override
      {
        return any_field([](const Field &field) { return field.is_tensor(); });
      }

      bool
      is_cellwise_constant() const override
      {
        return !any_field([](const Field &field) { return !field.is_cellwise_constant(); });
      }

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
      template <typename Predicate>
      bool
      any_field(const Predicate &holds) const
      {
        return (rest && holds(*rest)) ||
               std::any_of(fields.begin(), fields.end(),
                           [&](const auto &entry) { return holds(*entry.second); });
      }

      const std::map<unsigned int, FieldPointer> fields;
      const FieldPointer                         rest;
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
  make_material_field(std::map<unsigned int, FieldPointer> fields, FieldPointer rest)
  {
    return std::make_shared<MaterialField>(std::move(fields), std::move(rest));
  }
} // namespace DoGIP::internal

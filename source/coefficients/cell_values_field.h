#ifndef dogip_internal_coefficients_cell_values_field_h
#define dogip_internal_coefficients_cell_values_field_h

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>

#include "base/error.h"
#include "integration/field.h"

namespace DoGIP::internal
{
  /** Tells the active_cell_index() of cells, for data that belong to one triangulation. */
  template <int dim>
  class ActiveIndices
  {
  public:
    explicit ActiveIndices(const dealii::Triangulation<dim> &triangulation)
      : triangulation(&triangulation)
      , listener(triangulation.signals.any_change.connect([this] { is_stale = true; }))
    {}

    /** @throws if the cell, or the face, is one of another mesh. */
    unsigned int
    of(const Cell &cell) const
    {
      if (std::any_cast<const dealii::Triangulation<dim> *>(cell.triangulation) != triangulation ||
          is_stale)
        fail("A coefficient with data on the cells is used on another triangulation than the one "
             "that it was made for, or that has changed since.");
      return dealii::CellAccessor<dim>(triangulation, cell.level, cell.index).active_cell_index();
    }

  private:
    const dealii::Triangulation<dim> *const  triangulation;
    bool                                     is_stale = false;
    const boost::signals2::scoped_connection listener;
  };

  /** A field with a number for each active cell. */
  template <int dim>
  class CellValuesField : public Field
  {
  public:
    CellValuesField(const dealii::Triangulation<dim> &triangulation, std::vector<double> values)
      : Field(false, true)
      , indices(triangulation)
      , values(std::move(values))
    {}

    Value
    value(const Cell &cell, const Position & /*point*/) const override
    {
      return Value::scalar(values[indices.of(cell)]);
    }

    Value
    value_at(const Cell &cell, const Barycentric & /*point*/) const override
    {
      return value(cell, {});
    }

  private:
    const ActiveIndices<dim>  indices;
    const std::vector<double> values;
  };
} // namespace DoGIP::internal

#endif

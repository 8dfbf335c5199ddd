#ifndef dogip_internal_integration_field_h
#define dogip_internal_integration_field_h

#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "geometry/cell.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  class Field;
  class MomentCollector;
  class PieceMap;

  using FieldPointer = std::shared_ptr<const Field>;

  /** A stiffness in the order xx, yy, zz, yz, xz, xy, with engineering shears, also in 2D. */
  using Voigt = std::array<Components, 6>;

  /** The value of a coefficient at one point. */
  struct Value
  {
    static Value
    scalar(const double value)
    {
      return {{value, 0, value, 0, 0, value}, false};
    }

    /** The scalar, or the mean of the diagonal of a tensor. */
    double
    size(const unsigned int dim) const
    {
      return is_tensor ? (components[0] + components[2] + (dim == 3 ? components[5] : 0)) / dim :
                         components[0];
    }

    /** A scalar is stored as a multiple of the identity. */
    Components components;
    bool       is_tensor;
    /** For a stiffness: the matrix, valid until its field is asked again. The components then give
     * its size. */
    const Voigt *stiffness = nullptr;
  };

  /**
   * What stands behind a Coefficient. Each kind of coefficient is a class that knows where it is
   * smooth, and hands those pieces to the MomentCollector.
   */
  class Field : public std::enable_shared_from_this<Field>
  {
  public:
    /** An interface: `field` changes its formula where `level_set` changes sign. */
    struct Interface
    {
      const Field *field, *level_set;
    };

    explicit Field(const bool         is_tensor,
                   const bool         is_cellwise_constant = false,
                   const unsigned int rule_degree          = 0)
      : is_tensor(is_tensor)
      , is_cellwise_constant(is_cellwise_constant)
      , rule_degree(rule_degree)
    {}

    virtual ~Field() = default;

    /** The simplest field that equals this one on a cell. */
    virtual const Field &
    on_cell(const Cell & /*cell*/) const
    {
      return *this;
    }

    /** The simplest field that equals this one around a point. */
    virtual const Field &
    around(const Cell & /*cell*/, const Position & /*point*/) const
    {
      return *this;
    }

    /** Append the interfaces that may cross a part of a cell, each once. */
    virtual void
    find_interfaces(const Cell & /*cell*/,
                    const Simplex & /*part*/,
                    std::vector<Interface> & /*found*/) const
    {}

    /** Whether samples on a part of a cell could miss a peak that the field knows of. */
    virtual bool
    may_hide_peak(const Cell & /*cell*/, const Simplex & /*part*/) const
    {
      return false;
    }

    /** The value at a point in space, which lies in the given cell. */
    virtual Value
    value(const Cell &cell, const Position &point) const = 0;

    /** The value at a point of a cell, for fields that would otherwise have to find its coordinates
     * again. */
    virtual Value
    value_at(const Cell &cell, const Barycentric &point) const
    {
      return value(cell, cell.position(point));
    }

    /** Some points of a straight cell. */
    struct Samples
    {
      const std::vector<Position> &positions;
      /** Their coordinates if they are those of a rule on the whole cell, which lives as long as
       * the program does. Otherwise null. */
      const std::vector<Barycentric> *rule;
    };

    /** The values of a scalar field at many points. */
    virtual void
    scalar_values(const Cell &cell, const Samples &samples, double *values) const
    {
      for (const Position &point : samples.positions)
        *values++ = value(cell, point).components[0];
    }

    /**
     * Add the integral over a part of the collector's cell. The default uses only value(), and
     * adapts to what it sees, as integrate_adaptively() does, unless there is a `rule_degree`.
     */
    virtual void
    integrate(MomentCollector &collector, const Simplex &part) const;

    /** The value, if it is known to be the same everywhere. */
    virtual std::optional<Value>
    constant_value() const
    {
      return std::nullopt;
    }

    /**
     * Return a copy of this field in which @p map has replaced each smooth piece. By default the
     * whole field is one piece.
     */
    virtual FieldPointer
    with_pieces(PieceMap &map) const;

    /** Whether any value can be a tensor, and whether it is known to be constant on each cell. */
    const bool is_tensor, is_cellwise_constant;

    /**
     * If not zero, the field is integrated by the Gauss rule of this degree, whatever it is
     * multiplied with. That suits a field that depends on the solution: an adaptive rule would make
     * the residual of a nonlinear problem jump.
     */
    const unsigned int rule_degree;
  };

  /**
   * Rebuilds fields with the same interfaces, but with each smooth piece replaced by a rule. A
   * piece that several fields share is replaced once, and so stays shared.
   */
  class PieceMap
  {
  public:
    using Rule = std::function<FieldPointer(const FieldPointer &piece)>;

    explicit PieceMap(Rule rule)
      : rule(std::move(rule))
    {}

    FieldPointer
    operator()(const FieldPointer &field)
    {
      FieldPointer &result = results[field];
      if (field && !result)
        result = field->with_pieces(*this);
      return result;
    }

    const Rule rule;

  private:
    std::map<FieldPointer, FieldPointer> results;
  };

  inline FieldPointer
  Field::with_pieces(PieceMap &map) const
  {
    return map.rule(shared_from_this());
  }

  /** A field for each material id, or for each boundary id. */
  using FieldsById = std::map<unsigned int, FieldPointer>;

} // namespace DoGIP::internal

#endif

#include "coefficients/image_field.h"
#include <unordered_map>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "coefficients/basic_fields.h"
#include "coefficients/uniform_blocks.h"
#include "coefficients/voxel_tables.h"
#include "geometry/inverse_map.h"
#include "geometry/polytope.h"
#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  namespace
  {
    /** How far the mesh may stick out of the image's box, relative to the box. Empirical. */
    constexpr double image_box_slack = 1e-6;

    /** The rounding error allowed in a voxel coordinate, relative to the image's size. */
    constexpr double voxel_rounding = 1e-14;

    /**
     * A coefficient given by voxels. A straight-sided cell is clipped into pieces of one grey value
     * each. A curved cell is integrated adaptively, from point values.
     */
    class ImageField : public Field
    {
    public:
      ImageField(const Image &image, const Position &lower, const Position &upper, GreyMap grey_map)
        : Field(grey_map.is_tensor)
        , image(image)
        , blocks(std::make_shared<UniformBlocks>(image))
        , tables(std::make_shared<VoxelTables>())
        , lower(lower)
        , upper(upper)
        , grey_map(std::move(grey_map))
      {}

      /** Copy @p other, and add a @p rule that is applied to the field of each grey value. */
      ImageField(const ImageField &other, const PieceMap::Rule &rule)
        : Field(rule(make_function_field(nullptr, other.is_tensor))->is_tensor)
        , image(other.image)
        , blocks(other.blocks)
        , tables(other.tables)
        , lower(other.lower)
        , upper(other.upper)
        , grey_map(other.grey_map)
        , rules(other.rules)
      {
        rules.push_back(rule);
      }

      FieldPointer
      with_pieces(PieceMap &map) const override
      {
        return std::make_shared<ImageField>(*this, map.rule);
      }

      Value
      value(const Cell &cell, const Position &point) const override
      {
        const Position place = to_voxels(point, cell);
        const auto     index = [&](const unsigned int axis) {
          return static_cast<std::size_t>(std::clamp(place[axis], 0., image.size(axis) - 1.));
        };
        const double grey = image(index(0), index(1), index(2));
        return rules.empty() ? grey_map.function(point, grey) : piece_for(grey)->value(cell, point);
      }

      void
      integrate(MomentCollector &collector, const Simplex &part) const override
      {
        const Cell &cell = collector.cell;
        if (cell.is_curved())
          {
            Field::integrate(collector, part);
            return;
          }
        std::array<Position, 4> corners{}, part_corners{};
        for (unsigned int v = 0; v <= cell.dim; ++v)
          {
            corners[v]      = to_voxels(cell.vertices[v], cell);
            part_corners[v] = to_voxels(cell.position(part.vertices[v]), cell);
          }
        const Polytope polytope(cell.dim, part_corners);
        if (const auto grey = blocks->uniform_value(voxels_of(polytope)))
          add_piece(part, *grey, collector);
        else
          {
            collector.found.is_cut = true;
            if (!part.is_whole() || !add_from_table(corners, voxels_of(polytope).begin, collector))
              split(polytope, InverseMap(cell.dim, corners), collector);
          }
      }

    private:
      /** A point in units of voxels, measured from the image's lowest corner. */
      Position
      to_voxels(const Position &point, const Cell &cell) const
      {
        Position place{};
        for (unsigned int i = 0; i < cell.space_dim; ++i)
          {
            const double share = (point[i] - lower[i]) / (upper[i] - lower[i]);
            // A curved cell may bulge out of the box around the nodes. The outermost voxels go on
            // there.
            if (std::abs(share - 0.5) > 0.5 + image_box_slack && !cell.is_curved())
              fail("The point ", to_string(point, cell.space_dim),
                   " of the mesh lies outside the box of the image.");
            place[i] = share * image.size(i);
          }
        return place;
      }

      /**
       * The voxels that the bounding box of a polytope overlaps. Overlaps as thin as a rounding
       * error are left out, so that a mesh that follows the voxels has no cut cells.
       */
      VoxelRange
      voxels_of(const Polytope &polytope) const
      {
        VoxelRange range;
        for (unsigned int axis = 0; axis < 3; ++axis)
          {
            const auto [least, most] =
              extent_of(polytope.vertices.data(), polytope.n_vertices, axis);
            const double size = image.size(axis), slack = voxel_rounding * size;
            range.begin[axis] = std::clamp(std::floor(least + slack), 0., size - 1);
            range.end[axis]   = std::clamp(std::ceil(most - slack), range.begin[axis] + 1., size);
          }
        return range;
      }

      /**
       * Integrate over a polytope by cutting it until each piece has one grey value. The planes
       * between the largest blocks of voxels come first.
       *
       * @param inverse Maps voxel coordinates to the barycentric coordinates of the cell.
       */
      void
      split(const Polytope &polytope, const InverseMap &inverse, MomentCollector &collector) const
      {
        const VoxelRange range = voxels_of(polytope);
        if (const auto grey = blocks->uniform_value(range))
          {
            std::vector<Simplex> parts;
            append_simplices(polytope, inverse, parts);
            std::optional<Components> constant;
            for (const Simplex &piece : parts)
              if (constant)
                collector.add_simplex(piece, *constant);
              else
                constant = add_piece(piece, *grey, collector);
            return;
          }

        // The highest bit in which the first and last voxel differ marks the coarsest plane.
        const auto differing_bits = [&](const unsigned int axis) {
          return range.begin[axis] ^ (range.end[axis] - 1);
        };
        const unsigned int axis =
          std::max({0U, 1U, 2U}, [&](const unsigned int a, const unsigned int b) {
            return differing_bits(a) < differing_bits(b);
          });
        const int    shift = std::ilogb(differing_bits(axis));
        const double level = (range.end[axis] - 1) >> shift << shift;
        split(polytope.clipped(axis, level, true), inverse, collector);
        split(polytope.clipped(axis, level, false), inverse, collector);
      }

      /**
       * Integrate over a whole cell by weighting the moments in its VoxelTable with the values of
       * its voxels. Returns false if the cell has no table, or a voxel has no single value.
       */
      bool
      add_from_table(std::array<Position, 4>           corners,
                     const std::array<std::size_t, 3> &first,
                     MomentCollector                  &collector) const
      {
        const Cell &cell = collector.cell;
        if (grey_map.uses_position || cell.dim != cell.space_dim)
          return false;
        for (unsigned int v = 0; v <= cell.dim; ++v)
          corners[v] = difference(corners[v], {1. * first[0], 1. * first[1], 1. * first[2]});
        const VoxelTable *const table = tables->find(cell.dim, collector.settings.degree, corners);
        if (table == nullptr)
          return false;

        // Voxels join one of the latest phases if they can, which in a segmented image they nearly
        // always do.
        constexpr std::size_t n_searched = 8;
        const std::size_t     n_moments  = n_monomials(cell.dim, collector.settings.degree);
        phases.clear();
        phase_moments.clear();
        const double *moments = table->moments.data();
        for (const VoxelTable::Voxel &voxel : table->voxels)
          {
            const double grey = image(first[0] + voxel.offset[0], first[1] + voxel.offset[1],
                                      first[2] + voxel.offset[2]);
            auto         phase =
              std::find_if(phases.end() - std::min(n_searched, phases.size()), phases.end(),
                           [&](const Phase &other) { return other.grey == grey; });
            if (phase == phases.end())
              {
                const std::optional<Value> value =
                  rules.empty() ? grey_map.function(cell.position(voxel.point), grey) :
                                  piece_for(grey)->constant_value();
                if (!value)
                  return false;
                phase = phases.insert(phase, {grey, 0, voxel.point, *value});
                phase_moments.resize(phases.size() * n_moments);
              }
            phase->fraction += voxel.fraction;
            double *const sums = &phase_moments[(phase - phases.begin()) * n_moments];
            for (std::size_t a = 0; a < n_moments; ++a)
              sums[a] += *moments++;
          }
        for (std::size_t p = 0; p < phases.size(); ++p)
          collector.add_region(phases[p].point, &phase_moments[p * n_moments], phases[p].fraction,
                               collector.integrand(phases[p].value, phases[p].point));
        return true;
      }

      /** The field in the voxels of one grey value. */
      FieldPointer
      piece_for(const double grey) const
      {
        constexpr std::size_t max_kept_pieces = 1 << 16;
        if (pieces.size() > max_kept_pieces)
          pieces.clear();
        FieldPointer &piece = pieces[grey];
        if (piece)
          return piece;
        FieldPointer result =
          grey_map.uses_position ?
            make_function_field([function = grey_map.function,
                                 grey](const Position &point) { return function(point, grey); },
                                grey_map.is_tensor) :
            make_constant_field(grey_map.function({}, grey));
        for (const PieceMap::Rule &rule : rules)
          result = PieceMap(rule)(result);
        return piece = result;
      }

      /**
       * Integrate over a piece with one grey value.
       *
       * @return The integrand if it depends on the grey value alone, for use on further pieces.
       */
      std::optional<Components>
      add_piece(const Simplex &piece, const double grey, MomentCollector &collector) const
      {
        std::optional<Value> value;
        if (grey_map.uses_position || !rules.empty())
          {
            const FieldPointer field = piece_for(grey);
            if (value = field->constant_value(); !value)
              {
                field->integrate(collector, piece);
                return std::nullopt;
              }
          }
        const Barycentric centre   = piece.map(centroid(piece.dim));
        const Components  constant = collector.integrand(
           value ? *value : grey_map.function(collector.cell.position(centre), grey), centre);
        collector.add_simplex(piece, constant);
        return constant;
      }

      const Image                                image;
      const std::shared_ptr<const UniformBlocks> blocks;
      const std::shared_ptr<VoxelTables>         tables;
      const Position                             lower, upper;
      const GreyMap                              grey_map;

      /** What with_pieces() has done to the field of each grey value, and its latest results. */
      std::vector<PieceMap::Rule>                      rules;
      mutable std::unordered_map<double, FieldPointer> pieces;

      /** The voxels of one grey value in the present cell. */
      struct Phase
      {
        double      grey, fraction;
        Barycentric point;
        Value       value;
      };
      mutable std::vector<Phase>  phases;
      mutable std::vector<double> phase_moments;
    };
  } // namespace

  FieldPointer
  make_image_field(const Image    &image,
                   const Position &lower,
                   const Position &upper,
                   GreyMap         grey_map)
  {
    return std::make_shared<ImageField>(image, lower, upper, std::move(grey_map));
  }
} // namespace DoGIP::internal

#include "solvers/analysis/rigid_pieces.h"

#include <boost/container/small_vector.hpp>

#include "base/collective.h"
#include "base/union_find.h"
#include "reference/simplex.h"
#include "solvers/analysis/parts.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A piece as one rank sees it. Its label is unique among all ranks. */
    struct Fragment
    {
      void
      include(const Position &point)
      {
        for (unsigned int axis = 0; axis < box.size(); ++axis)
          box[axis].include(point[axis]);
      }

      Position
      corner(const double Interval::*const end) const
      {
        return {box[0].*end, box[1].*end, box[2].*end};
      }

      double                  label;
      std::array<Interval, 3> box = {};
    };

    /**
     * For each cell of this rank the first cell of its piece, or no_piece. A cell is rigid with any
     * piece that has all its vertices but one.
     */
    std::vector<std::uint32_t>
    join_cells(const DoFLayout &layout, const std::function<bool(unsigned int)> &has_material)
    {
      using PieceList                = boost::container::small_vector<std::uint32_t, 2>;
      const unsigned int         dim = layout.basis->dim;
      std::vector<PieceList>     pieces_at(layout.n_local / dim);
      UnionFind                  sets(layout.n_cells);
      std::vector<std::uint32_t> pieces(layout.n_cells, RigidPieces::no_piece), touching;
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        if (has_material(cell))
          {
            touching.clear();
            for (unsigned int v = 0; v <= dim; ++v)
              {
                PieceList &list = pieces_at[layout.vertex_dof(cell, v) / dim];
                for (std::uint32_t &piece : list)
                  piece = sets.find(piece);
                std::sort(list.begin(), list.end());
                list.erase(std::unique(list.begin(), list.end()), list.end());
                touching.insert(touching.end(), list.begin(), list.end());
                list.push_back(cell);
              }
            for (const std::uint32_t piece : touching)
              if (std::count(touching.begin(), touching.end(), piece) >= dim)
                sets.unite(piece, cell);
            pieces[cell] = cell;
          }
      for (std::uint32_t &piece : pieces)
        piece = piece == RigidPieces::no_piece ? piece : sets.find(piece);
      return pieces;
    }

    /** See Joint::points. */
    std::array<Position, 3>
    spanning_points(const std::vector<Position> &points)
    {
      const auto farthest = [&](const auto &measure) {
        return *std::max_element(
          points.begin(), points.end(),
          [&](const Position &a, const Position &b) { return measure(a) < measure(b); });
      };
      const Position first = *std::min_element(points.begin(), points.end()),
                     second =
                       farthest([&](const Position &point) { return distance(point, first); }),
                     third = farthest([&](const Position &point) {
                       return norm(cross(difference(point, first), difference(second, first)));
                     });
      return {first, second, third};
    }

    /** Whether a joint clearly spans a face, as those between the cells of two ranks do. */
    bool
    is_rigid(const unsigned int dim, const Joint &joint)
    {
      constexpr double least_width = 1e-3;
      const Position   along       = difference(joint.points[1], joint.points[0]),
                     across        = difference(joint.points[2], joint.points[0]);
      return dim == 2 ? norm(along) > 0 :
                        norm(cross(along, across)) > least_width * dot(along, along);
    }

    /** The pieces of one rank's cells, and the nodes at which they touch any others. */
    class LocalPieces
    {
    public:
      /** Collective. Group this rank's cells with material into rigid pieces, and label them. */
      LocalPieces(const DoFLayout                         &layout,
                  const std::function<bool(unsigned int)> &has_material,
                  const std::vector<double>               &coordinates)
        : layout(layout)
        , dim(layout.basis->dim)
        , coordinates(coordinates)
      {
        // The label of a fragment is the global number of its first cell. Those of single nodes
        // follow.
        const std::vector<std::uint32_t> n_cells =
          dealii::Utilities::MPI::all_gather(layout.communicator(), layout.n_cells);
        const double first_cell = std::accumulate(
                       n_cells.begin(), n_cells.begin() + layout.partitioner->this_mpi_process(),
                       0.),
                     first_node = std::accumulate(n_cells.begin(), n_cells.end(), 0.);
        collectively(layout.communicator(), [&] {
          add_cells(join_cells(layout, has_material), first_cell);
          add_masters(first_node);
        });

        const std::vector<double> own_labels = labels;
        UnionFind                 unrelated(layout.n_local);
        spread_labels(layout, unrelated, labels);
        for (std::uint32_t dof = 0; dof < layout.n_local; dof += dim)
          if (own_labels[dof] < first_node && own_labels[dof] != labels[dof])
            contacts.emplace(own_labels[dof], dof);
          else if (labels[dof] >= first_node && labels[dof] != no_label && dof < layout.n_owned)
            fragments.emplace_back(Fragment{labels[dof]})
              .include(position_of_dof(coordinates, dim, dof));
      }

      /** The joints of this rank's fragments, where number_of(label) numbers the fragments of all
       * ranks. */
      template <typename Function>
      std::vector<Joint>
      joints(const Function &number_of) const
      {
        std::map<std::pair<double, double>, std::vector<Position>> shared;
        for (const auto &[label, dof] : contacts)
          if (label != labels[dof])
            shared[{label, labels[dof]}].push_back(position_of_dof(coordinates, dim, dof));
        std::vector<Joint> result;
        result.reserve(shared.size());
        for (const auto &[pair, points] : shared)
          result.push_back(
            {number_of(pair.first), number_of(pair.second), spanning_points(points)});
        return result;
      }

      std::vector<Fragment> fragments;
      /** At the first DoF of each local node, the label of one fragment that has it. */
      std::vector<double> labels;

    private:
      void
      add_cells(const std::vector<std::uint32_t> &pieces, const double first_label)
      {
        labels.assign(layout.n_local, no_label);
        std::vector<std::uint32_t> places(layout.n_cells);
        for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
          if (pieces[cell] != RigidPieces::no_piece)
            {
              if (pieces[cell] == cell)
                {
                  places[cell] = fragments.size();
                  fragments.push_back({first_label + cell});
                }
              Fragment &fragment = fragments[places[pieces[cell]]];
              for (unsigned int node = 0; node < layout.basis->size(); ++node)
                if (const std::uint32_t dof = layout.dof(layout.index(cell, node));
                    labels[dof] != fragment.label)
                  {
                    fragment.include(position_of_dof(coordinates, dim, dof));
                    if (labels[dof] == no_label)
                      labels[dof] = fragment.label;
                    else
                      contacts.emplace(fragment.label, dof);
                  }
            }
      }

      /** Label the nodes without material to which constraints tie those with material. */
      void
      add_masters(const double first_label)
      {
        for (const DoFLayout::Link &link : layout.links)
          if (const std::uint32_t slave = layout.dof(link.slot) / dim * dim,
              master                    = link.master / dim * dim;
              labels[slave] < first_label && labels[master] == no_label)
            labels[master] = first_label + layout.partitioner->local_to_global(master);
      }

      const DoFLayout           &layout;
      const unsigned int         dim;
      const std::vector<double> &coordinates;
      /** Fragments, each with the first DoF of a node that another fragment has too. */
      std::set<std::pair<double, std::uint32_t>> contacts;
    };
  } // namespace

  RigidPieces::RigidPieces(const DoFLayout                         &layout,
                           const std::function<bool(unsigned int)> &has_material,
                           const std::vector<double>               &coordinates)
  {
    const unsigned int    dim = layout.basis->dim;
    const LocalPieces     local(layout, has_material, coordinates);
    std::vector<Fragment> fragments = gather_on_all_ranks(local.fragments, layout.communicator());
    std::sort(fragments.begin(), fragments.end(),
              [](const Fragment &a, const Fragment &b) { return a.label < b.label; });
    const auto number_of = [&](const double label) -> std::uint32_t {
      return std::partition_point(fragments.begin(), fragments.end(),
                                  [&](const Fragment &other) { return other.label < label; }) -
             fragments.begin();
    };
    const std::vector<Joint> all_joints =
      gather_on_all_ranks(local.joints(number_of), layout.communicator());

    UnionFind sets(fragments.size());
    for (const Joint &joint : all_joints)
      if (is_rigid(dim, joint))
        sets.unite(joint.first, joint.second);
    std::vector<std::uint32_t> pieces(fragments.size());
    std::vector<Fragment>      wholes;
    for (std::uint32_t f = 0; f < fragments.size(); ++f)
      {
        if (sets.find(f) == f)
          {
            pieces[f] = wholes.size();
            wholes.push_back(fragments[f]);
          }
        pieces[f] = pieces[sets.find(f)];
        wholes[pieces[f]].include(fragments[f].corner(&Interval::lowest));
        wholes[pieces[f]].include(fragments[f].corner(&Interval::highest));
      }

    for (const Fragment &whole : wholes)
      {
        const Position low  = whole.corner(&Interval::lowest),
                       high = whole.corner(&Interval::highest);
        balls.push_back({between(low, high, 0.5), distance(low, high) / 2});
      }
    for (const Joint &joint : all_joints)
      if (pieces[joint.first] != pieces[joint.second])
        joints.push_back({pieces[joint.first], pieces[joint.second], joint.points});
    piece_of.assign(layout.n_local, no_piece);
    for (std::uint32_t dof = 0; dof < layout.n_local; dof += dim)
      if (local.labels[dof] != no_label)
        std::fill_n(&piece_of[dof], dim, pieces[number_of(local.labels[dof])]);
  }
} // namespace DoGIP::internal

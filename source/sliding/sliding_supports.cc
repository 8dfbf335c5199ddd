#include "sliding/sliding_supports.h"

#include <Eigen/Dense>

#include "base/dealii_versions.h"
#include "fe/constraint_lines.h"
#include "fe/relevant_constraints.h"
#include "results/face_flows.h"
#include "sliding/true_normals.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Linear conditions a·u = b on the displacement of one node, each solved for one component. */
    class NodeConditions
    {
    public:
      /** Add a condition, unless a is within a @p tolerance of following from the others. Then
       * returns by how much b misses. */
      std::optional<double>
      add(Position a, double b, const double tolerance)
      {
        for (const Row &row : rows)
          if (const double factor = a[row.pivot]; factor != 0)
            std::tie(a, b) = std::pair(shifted(a, row.a, -factor), b - factor * row.b);
        if (norm(a) <= tolerance)
          return std::abs(b);
        const unsigned int pivot = std::max_element(a.begin(), a.end(),
                                                    [](const double x, const double y) {
                                                      return std::abs(x) < std::abs(y);
                                                    }) -
                                   a.begin();
        const Row added{pivot, shifted({}, a, 1 / a[pivot]), b / a[pivot]};
        for (Row &row : rows)
          row = {row.pivot, shifted(row.a, added.a, -row.a[pivot]), row.b - row.a[pivot] * added.b};
        rows.push_back(added);
        return std::nullopt;
      }

      /** Constrain the DoFs of the node that are still free. */
      void
      constrain(const GlobalIndex first_dof, dealii::AffineConstraints<double> &constraints) const
      {
        // A support along an axis needs no masters.
        constexpr double negligible = 1e-13;
        for (const Row &row : rows)
          if (const GlobalIndex dof = first_dof + row.pivot;
              constraints.can_store_line(dof) && !constraints.is_constrained(dof))
            {
              constraints.add_line(dof);
              constraints.set_inhomogeneity(dof, row.b);
              for (unsigned int c = 0; c < row.a.size(); ++c)
                if (c != row.pivot && std::abs(row.a[c]) > negligible)
                  constraints.add_entry(dof, first_dof + c, -row.a[c]);
            }
      }

    private:
      struct Row
      {
        unsigned int pivot;
        Position     a;
        double       b;
      };
      std::vector<Row> rows;
    };

    /** A normal with zeros for the components that a displacement prescribes. */
    Position
    free_part(Position normal, const SlidingNode &node)
    {
      for (unsigned int c = 0; c < normal.size(); ++c)
        normal[c] = node.fixed[c] ? 0 : normal[c];
      return normal;
    }

    /** The angle below which two directions at a node are the same. */
    double
    tolerance_of(const SlidingNode &node)
    {
      double tolerance = flat_angle;
      for (const SlidingSurface &surface : node.surfaces)
        tolerance = std::max(tolerance, 2 * surface.doubt);
      return tolerance;
    }

    template <int dim>
    dealii::AffineConstraints<double>
    reopened(const dealii::AffineConstraints<double> &closed,
             const dealii::DoFHandler<dim>           &dof_handler)
    {
      dealii::AffineConstraints<double> open;
      reinit_for_relevant_dofs(dof_handler, open);
      for (const ConstraintLine &line : copy_lines(closed))
        {
          open.add_line(line.dof);
          open.add_entries(line.dof, line.entries);
          open.set_inhomogeneity(line.dof, line.inhomogeneity);
        }
      return open;
    }
  } // namespace

  template <int dim>
  SlidingSupports::SlidingSupports(const Mesh<dim>               &mesh,
                                   const dealii::DoFHandler<dim> &dof_handler,
                                   const std::map<dealii::types::boundary_id, std::string> &names,
                                   const FieldPointer                &material,
                                   dealii::AffineConstraints<double> &constraints)
  {
    // Flat faces stand for a curved surface up to a larger angle than curved faces do.
    const double          crease = (mesh.is_curved ? 20 : 40) * dealii::numbers::PI / 180;
    std::set<std::string> empty_groups;
    for (const auto &[id, name] : names)
      {
        ids.insert(id);
        empty_groups.insert(name);
      }
    SlidingNodes found =
      find_sliding_nodes(*mesh.mapping, dof_handler, ids, material, constraints, crease);
    free_rigid_motions(dim, found, communicator_of(dof_handler));
    nodes = std::move(found.nodes);

    double largest_value = 0;
    for (const auto &line : constraints.get_lines())
      largest_value = std::max(largest_value, std::abs(line.inhomogeneity));
    largest_value = dealii::Utilities::MPI::max(largest_value, communicator_of(dof_handler));
    dealii::AffineConstraints<double> all = reopened(constraints, dof_handler);
    for (SlidingNode &node : nodes)
      {
        NodeConditions conditions;
        for (unsigned int c = 0; c < dim; ++c)
          if (Position axis{}; node.fixed[c])
            {
              axis[c] = 1;
              conditions.add(axis, *node.fixed[c], 0);
            }
        const double tolerance = tolerance_of(node);
        for (const SlidingSurface &surface : std::exchange(node.surfaces, {}))
          {
            const std::optional<double> miss = conditions.add(surface.normal, 0, tolerance);
            if (surface.doubt > 0 && !mesh.is_curved)
              smoothed_group = names.at(surface.shares.begin()->first);
            if (!miss)
              node.surfaces.push_back(surface);
            for (const auto &[id, share] : surface.shares)
              {
                empty_groups.erase(names.at(id));
                DOGIP_REQUIRE(miss.value_or(0) <= std::min(2 * tolerance, 0.5) * largest_value,
                              names.at(id), " and a displacement contradict each other at ",
                              to_string(node.position, dim), ", which that moves off the face by ",
                              *miss,
                              ". Leave that direction of the displacement free, or make it zero.");
                if (norm(free_part(surface.normal, node)) <= tolerance)
                  shared_normals[{node.dof, id}] = surface.normal;
              }
          }
        conditions.constrain(node.dof, all);
      }
    DOGIP_REQUIRE(empty_groups.empty(), *empty_groups.begin(),
                  " lies wholly in a hole. Put it on the material.");
    all.close();
    constraints.copy_from(all);
  }

  void
  SlidingSupports::take_shared_reactions(const OperatorState<double>     &state,
                                         const DistributedVector<double> &solution,
                                         std::vector<double>             &forces,
                                         Reactions                       &reactions) const
  {
    const DoFLayout   &layout = state.layout();
    const unsigned int dim    = layout.basis->dim;
    CellSolution       function(state, solution);
    Halo<double>       halo(layout);
    collectively(layout.communicator(), [&] {
      for (const CellList::TaggedFace &face : state.discretization->cells->tagged_faces())
        {
          std::vector<std::vector<double>> inflows;
          for (unsigned int node = 0; node < layout.basis->size() && ids.count(face.id) > 0 &&
                                      state.holes.fill(face.cell) != Fill::none;
               ++node)
            if (const auto entry = shared_normals.find(
                  {layout.partitioner->local_to_global(layout.dof(layout.index(face.cell, node))),
                   face.id});
                entry != shared_normals.end())
              {
                if (inflows.empty())
                  function.reinit(face.cell);
                while (inflows.size() < dim)
                  inflows.push_back(
                    integrate_inflow(function, layout, face.opposite_vertex, inflows.size()));
                const Position &normal = entry->second;
                const Position  force  = shifted({}, normal,
                                                 dot(normal, {inflows[0][node], inflows[1][node],
                                                            dim == 3 ? inflows[2][node] : 0}));
                reactions[face.id].add(force, function.cell.position(layout.basis->nodes[node]));
                for (unsigned int c = 0; c < dim; ++c)
                  halo.at(forces.data(), layout.index(face.cell, node, c)) -= force[c];
              }
        }
    });
    halo.add(forces.data(), Slots::plain);
  }

  Reactions
  SlidingSupports::take_reactions(const OperatorState<double>      &state,
                                  const DistributedVector<double>  &solution,
                                  const std::vector<ComponentLoad> &loads,
                                  std::vector<double>              &forces) const
  {
    const DoFLayout    &layout = state.layout();
    const unsigned int  dim    = layout.basis->dim;
    std::vector<double> applied(layout.n_owned, 0.);
    for (unsigned int c = 0; c < dim; ++c)
      integrate_load(*state.discretization, state.holes, loads[c], state.control, Slots::plain,
                     applied.data(), c);

    Reactions reactions;
    for (const SlidingNode &node : nodes)
      if (layout.partitioner->in_local_range(node.dof) && !node.surfaces.empty())
        {
          // In the components that no displacement holds, the residual is a combination of the
          // normals.
          const std::uint32_t first = layout.partitioner->global_to_local(node.dof);
          Eigen::MatrixXd     normals(dim, node.surfaces.size());
          Eigen::VectorXd     residual(dim);
          for (unsigned int c = 0; c < dim; ++c)
            {
              residual[c] = forces[first + c] - applied[first + c];
              for (std::size_t s = 0; s < node.surfaces.size(); ++s)
                normals(c, s) = free_part(node.surfaces[s].normal, node)[c];
            }
          const Eigen::VectorXd sizes = normals.householderQr().solve(residual);
          for (std::size_t s = 0; s < node.surfaces.size(); ++s)
            {
              const Position force = shifted({}, node.surfaces[s].normal, sizes[s]);
              for (const auto &[id, share] : node.surfaces[s].shares)
                reactions[id].add(shifted({}, force, share), node.position);
              for (unsigned int c = 0; c < dim; ++c)
                forces[first + c] -= force[c];
            }
        }
    if (!shared_normals.empty())
      take_shared_reactions(state, solution, forces, reactions);
    for (const dealii::types::boundary_id id : ids)
      for (Position *vector : {&reactions[id].force, &reactions[id].moment})
        for (double &entry : *vector)
          entry = dealii::Utilities::MPI::sum(entry, layout.communicator());
    return reactions;
  }

  template SlidingSupports::SlidingSupports(
    const Mesh<2> &,
    const dealii::DoFHandler<2> &,
    const std::map<dealii::types::boundary_id, std::string> &,
    const FieldPointer &,
    dealii::AffineConstraints<double> &);
  template SlidingSupports::SlidingSupports(
    const Mesh<3> &,
    const dealii::DoFHandler<3> &,
    const std::map<dealii::types::boundary_id, std::string> &,
    const FieldPointer &,
    dealii::AffineConstraints<double> &);
} // namespace DoGIP::internal

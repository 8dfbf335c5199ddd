#include <dogip/fe/periodicity.h>

#include <boost/serialization/array.hpp>

#include "base/dealii_versions.h"
#include "fe/boundary_faces.h"
#include "fe/constraint_lines.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "fe/relevant_constraints.h"
#include "fe/visible_boundary.h"
#include "geometry/point_lookup.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /**
       * A point that needs a partner on the opposite side: a boundary node, or the centre of a
       * boundary face. Faces are checked too, because nodes can match where faces do not.
       */
      struct Site
      {
        template <typename Archive>
        void
        serialize(Archive &archive, const unsigned int /*version*/)
        {
          archive &position &dof;
        }

        bool
        is_face() const
        {
          return dof == dealii::numbers::invalid_dof_index;
        }

        Position                        position;
        dealii::types::global_dof_index dof;
      };

      /** The nodes and face centres on the part of the boundary that this rank sees. */
      template <int dim>
      std::vector<Site>
      boundary_sites(const dealii::Mapping<dim>    &mapping,
                     const dealii::DoFHandler<dim> &dof_handler,
                     const ElementBasis            &element)
      {
        const auto           exponents = multi_indices(dim, element.basis->degree);
        GeometrySampler<dim> sampler(mapping);
        std::vector<dealii::types::global_dof_index> dofs(element.nodes.size());
        std::set<dealii::types::global_dof_index>    seen;
        std::vector<Site>                            sites;
        Cell                                         geometry;
        for (const auto &[id, faces] : boundary_faces_by_id(dof_handler))
          for (const auto &[cell, f] : faces)
            {
              if (!cell->at_boundary(f))
                continue;

              cell->get_dof_indices(dofs);
              sampler.sample(cell, geometry);
              sites.push_back({geometry.face(opposite_vertex(dim, f)).position(centroid(dim - 1)),
                               dealii::numbers::invalid_dof_index});
              for (unsigned int i = 0; i < dofs.size(); ++i)
                if (exponents[element.nodes[i]][opposite_vertex(dim, f)] == 0 &&
                    seen.insert(dofs[i]).second)
                  sites.push_back(
                    {geometry.position(element.basis->nodes[element.nodes[i]]), dofs[i]});
            }
        return sites;
      }

      /**
       * Finds periodic partners. It holds the bounding box of the mesh and the sites on its
       * periodic sides, gathered from all ranks, and looks them up by position.
       */
      class PeriodicBox
      {
      public:
        /** Find the bounding box, and gather the sites on its periodic sides. Collective. */
        PeriodicBox(const std::vector<Site>      &sites,
                    const std::set<unsigned int> &axes,
                    MPI_Comm                      communicator)
          : axes(axes)
        {
          // Points closer than this share of the longest side coincide, whatever the unit.
          constexpr double relative_tolerance = 1e-9;
          for (unsigned int i = 0; i < 3; ++i)
            {
              const Interval range =
                over_all_ranks(interval_of(sites.begin(), sites.end(),
                                           [&](const Site &site) { return site.position[i]; }),
                               communicator);
              std::tie(lower[i], upper[i]) = std::pair(range.lowest, range.highest);
              tolerance = std::max(tolerance, relative_tolerance * range.length());
            }
          std::vector<Site> own;
          std::copy_if(sites.begin(), sites.end(), std::back_inserter(own), [&](const Site &site) {
            return moved(site.position, lower, upper) != site.position ||
                   (site.is_face() && moved(site.position, upper, lower) != site.position);
          });
          for (const std::vector<Site> &part :
               dealii::Utilities::MPI::all_gather(communicator, own))
            for (const Site &site : part)
              partners[site.is_face()].insert(site.position, site);
        }

        /** Move each periodic coordinate that lies on the side @p from to the side @p to. */
        Position
        moved(Position point, const Position &from, const Position &to) const
        {
          for (const unsigned int axis : axes)
            if (std::abs(point[axis] - from[axis]) <= tolerance)
              point[axis] = to[axis];
          return point;
        }

        /** The site at @p target of the same kind, node or face, as @p site. @throws if none. */
        const Site &
        partner(const Site &site, const Position &target, const unsigned int dim) const
        {
          if (const Site *const found = partners[site.is_face()].find(target, tolerance))
            return *found;
          fail("The mesh is not periodic: the ", site.is_face() ? "face" : "node", " at ",
               to_string(site.position, dim), " has no partner at ", to_string(target, dim),
               ". Mesh opposite sides alike.");
        }

        Position lower{}, upper{};

      private:
        const std::set<unsigned int> &axes;
        double                        tolerance = 0;

        /** The sites by position: the nodes at index 0, and the face centres at index 1. */
        std::array<PointLookup<Site>, 2> partners;
      };
    } // namespace
  }   // namespace internal

  template <int dim>
  void
  make_periodicity_constraints(const dealii::Mapping<dim>        &mapping,
                               const dealii::DoFHandler<dim>     &dof_handler,
                               const std::set<unsigned int>      &axes,
                               dealii::AffineConstraints<double> &constraints,
                               const dealii::Tensor<1, dim>      &mean_gradient)
  {
    using namespace internal;
    DOGIP_REQUIRE(axes.empty() || *axes.rbegin() < dim, "There is no axis ", *axes.rbegin(), " in ",
                  dim, "D.");
    const ElementBasis element      = element_basis(dof_handler);
    MPI_Comm           communicator = communicator_of(dof_handler);
    std::vector<Site>  sites;
    collectively(communicator, [&] { sites = boundary_sites(mapping, dof_handler, element); });
    const PeriodicBox box(sites, axes, communicator);

    std::vector<ConstraintLine> lines = copy_lines(constraints);
    collectively(communicator, [&] {
      for (const Site &site : sites)
        {
          const Position high = box.moved(site.position, box.lower, box.upper),
                         low  = box.moved(site.position, box.upper, box.lower);
          if (site.is_face() && high != site.position)
            box.partner(site, high, dim);
          const bool is_constrained = !site.is_face() && constraints.can_store_line(site.dof) &&
                                      constraints.is_constrained(site.dof);
          // Chains of constraints could close into a cycle, or pass through ranks that do not see
          // them.
          if (is_constrained && high != low &&
              !constraints.get_constraint_entries(site.dof)->empty())
            fail("The DoF at ", to_string(site.position, dim),
                 " is on a periodic side, but depends on other DoFs already. Give all periodic "
                 "axes in one call, and only Dirichlet values before it.");
          if (low == site.position)
            continue;
          const Site &master = box.partner(site, low, dim);
          if (site.is_face() || is_constrained)
            continue;
          double offset = 0;
          for (const unsigned int axis : axes)
            offset += low[axis] == site.position[axis] ?
                        0 :
                        mean_gradient[axis] * (box.upper[axis] - box.lower[axis]);
          lines.push_back({site.dof, {{master.dof, 1.}}, offset});
        }
    });

    // A master on the opposite side need not be locally relevant, but deal.II needs room for its
    // line too. So the constraints are rebuilt on a larger index set.
    std::set<dealii::types::global_dof_index> involved;
    for (const ConstraintLine &line : lines)
      {
        involved.insert(line.dof);
        for (const auto &entry : line.entries)
          involved.insert(entry.first);
      }
    reinit_for_relevant_dofs(dof_handler, constraints, involved);
    for (const ConstraintLine &line : lines)
      {
        constraints.add_line(line.dof);
        constraints.add_entries(line.dof, line.entries);
        constraints.set_inhomogeneity(line.dof, line.inhomogeneity);
      }
    constraints.close();
  }

  template decltype(make_periodicity_constraints<2>) make_periodicity_constraints<2>;
  template decltype(make_periodicity_constraints<3>) make_periodicity_constraints<3>;
} // namespace DoGIP

#include "results/boundary_flows.h"
#include "coefficients/material.h"
#include "operators/face_term.h"
#include "results/face_flows.h"
#include "solvers/analysis/cell_stiffness.h"

namespace DoGIP::internal
{
  namespace
  {
    constexpr double no_owner = 1e10;

    /** Pins come before all faces, so their ids are lowered by this. */
    constexpr double pin_offset = 0x1p32;

    /** Collective. For each local DoF the first of the fixed ids that it lies on. */
    DistributedVector<double>
    find_owners(const OperatorState<double> &state,
                const unsigned int           component,
                const FieldsById            &fixed_ids,
                const PinLookup             &pins)
    {
      const DoFLayout          &layout    = state.layout();
      const CellList           &cells     = *state.discretization->cells;
      const auto                exponents = multi_indices(layout.basis->dim, layout.basis->degree);
      DistributedVector<double> owners(layout.partitioner);
      std::fill_n(owners.begin(), layout.n_local, no_owner);
      const auto claim = [&](const unsigned int cell, const double id,
                             const unsigned int vertices) {
        for (unsigned int node = 0; node < exponents.size(); ++node)
          if (double &owner = owners.begin()[layout.dof(layout.index(cell, node, component))];
              is_in_closure(exponents[node], vertices))
            owner = std::min<double>(owner, id);
      };
      collectively(layout.communicator(), [&] {
        MaterialProbe probe(state.holes.material, layout.basis->dim);
        Cell          cell;
        for (const CellList::TaggedFace &face :
             fixed_ids.empty() ? std::vector<CellList::TaggedFace>() : cells.tagged_faces())
          if (fixed_ids.count(face.id) > 0)
            {
              cells.get(face.cell, cell);
              if (probe.reaches_face(cell, face.opposite_vertex))
                claim(face.cell, face.id, ~(1U << face.opposite_vertex));
            }
        for (unsigned int c = 0; c < layout.n_cells && !pins.empty(); ++c)
          {
            cells.get(c, cell);
            pins.for_each(cell, [&](const unsigned int id, const unsigned int vertices) {
              if (probe.reaches(cell, vertices))
                claim(c, id - pin_offset, vertices);
            });
          }
      });
      owners.compress(dealii::VectorOperation::min);
      owners.update_ghost_values();
      return owners;
    }

    /**
     * Collective. The residual at a DoF that two fixed ids share has gone to its owner. Give the
     * other id the part that flows through its own faces. Without this, the flow through each would
     * have an error of first order in the cell size.
     */
    void
    share_out(const OperatorState<double>     &state,
              const DistributedVector<double> &solution,
              const unsigned int               component,
              const DistributedVector<double> &owners,
              std::map<unsigned int, Flow>    &reactions)
    {
      const DoFLayout &layout    = state.layout();
      const auto       exponents = multi_indices(layout.basis->dim, layout.basis->degree);
      CellSolution     function(state, solution);
      collectively(layout.communicator(), [&] {
        for (const CellList::TaggedFace &face : state.discretization->cells->tagged_faces())
          {
            std::vector<double> inflows;
            for (unsigned int node = 0; node < exponents.size() && reactions.count(face.id) > 0 &&
                                        state.holes.fill(face.cell) != Fill::none;
                 ++node)
              if (const double owner =
                    owners.begin()[layout.dof(layout.index(face.cell, node, component))];
                  exponents[node][face.opposite_vertex] == 0 && owner >= 0 && owner < face.id)
                {
                  if (inflows.empty())
                    {
                      function.reinit(face.cell);
                      inflows = integrate_inflow(function, layout, face.opposite_vertex, component);
                    }
                  const Position place = function.cell.position(layout.basis->nodes[node]);
                  reactions[face.id].add(inflows[node], place);
                  reactions[owner].add(-inflows[node], place);
                }
          }
      });
    }

    /** What the faces of one id put into one index, and the integral of H over those on which H
     * dominates. */
    struct FaceInflow
    {
      double flow = 0, transfer = 0;
    };
    using FaceInflows = std::map<std::pair<unsigned int, std::uint32_t>, FaceInflow>;

    /** Collective. Add -∫ H u φ_i. */
    void
    add_robin_outflows(const OperatorState<double> &state,
                       const double                *solution,
                       FaceInflows                 &inflows)
    {
      const DoFLayout     &layout = state.layout();
      const LagrangeBasis &basis =
        LagrangeBasis::get(layout.basis->dim - 1, layout.basis->degree, layout.basis->family);
      const auto exponents = multi_indices(layout.basis->dim, basis.degree),
                 own       = multi_indices(basis.dim, basis.degree);
      Halo<double> halo(layout);
      halo.read(solution, Slots::plain);
      // H dominates a face where its integral is this many times the stiffness of the cell.
      constexpr double    dominance = 30;
      std::vector<double> stiffnesses(layout.n_cells);
      for_each_stiffness(state.cell_operator,
                         [&](const unsigned int cell, const CellStiffness &own) {
                           stiffnesses[cell] = own.trace();
                         });

      for_each_robin_face(
        *state.discretization, state.holes, state.terms.transfer, state.control,
        [&](const CellList::TaggedFace &face, const std::vector<double> &moments) {
          std::vector<std::uint32_t> indices;
          for (unsigned int node = 0; node < exponents.size(); ++node)
            if (exponents[node][face.opposite_vertex] == 0)
              indices.push_back(layout.index(face.cell, node));
          Matrix mass(own.size(), own.size()), values(own.size(), 2);
          for (unsigned int i = 0; i < own.size(); ++i)
            {
              std::tie(values(i, 0), values(i, 1)) = std::pair(halo.at(solution, indices[i]), 1);
              for (unsigned int j = 0; j < own.size(); ++j)
                mass(i, j) = moments[position(basis.dim, sum(own[i], own[j]))];
            }
          const Matrix products =
            basis.to_monomials.transpose() * (mass * (basis.to_monomials * values));
          const double transfer = (values.transpose() * products)(1, 1);
          for (unsigned int i = 0; i < own.size(); ++i)
            {
              inflows[{face.id, indices[i]}].flow -= products(i, 0);
              inflows[{face.id, indices[i]}].transfer +=
                transfer > dominance * stiffnesses[face.cell] ? transfer : 0;
            }
        });
    }

    /** Collective. Whether each index belongs to a DoF that is constrained, or on a Robin face. */
    std::vector<double>
    mark_inlets(const DoFLayout &layout, const FaceInflows &inflows)
    {
      std::vector<double> marks(layout.n_owned, 0.);
      Halo<double>        halo(layout);
      layout.for_owned_constrained([&](const std::uint32_t dof) { marks[dof] = 1; });
      for (const auto &[key, inflow] : inflows)
        halo.at(marks.data(), key.second) = 1;
      halo.add(marks.data(), Slots::plain);
      halo.read(marks.data(), Slots::plain);
      marks.insert(marks.end(), halo.data(), halo.data() + layout.n_indices() - layout.n_owned);
      return marks;
    }

    /** Collective. Replace this rank's flows by those of all. */
    void
    sum_over_ranks(BoundaryFlows &flows, MPI_Comm communicator)
    {
      namespace MPI = dealii::Utilities::MPI;
      for (auto &[id, flow] : flows.reactions)
        {
          flow.total = MPI::sum(flow.total, communicator);
          for (double &entry : flow.first_moment)
            entry = MPI::sum(entry, communicator);
        }
      // A pressure's id is known only to the ranks that have its faces.
      std::set<unsigned int> ids;
      for (const auto &entry : flows.loads)
        ids.insert(entry.first);
      for (const unsigned int id : MPI::compute_set_union(ids, communicator))
        flows.loads[id] = MPI::sum(flows.loads[id], communicator);
      flows.other = MPI::sum(flows.other, communicator);
    }
  } // namespace

  BoundaryFlows
  find_boundary_flows(const OperatorState<double>     &state,
                      const DistributedVector<double> &solution,
                      std::vector<double>              volume_product,
                      const unsigned int               component,
                      const ComponentLoad             &load,
                      const FieldsById                &fixed_ids,
                      const PinLookup                 &pins,
                      const std::vector<Position>     &positions)
  {
    const DoFLayout &layout    = state.layout();
    const bool       has_robin = !state.terms.transfer.empty();
    FaceInflows      inflows;
    if (has_robin)
      add_robin_outflows(state, entries_of(state, solution), inflows);

    const std::vector<double> is_inlet  = mark_inlets(layout, inflows);
    const auto                has_inlet = [&](const unsigned int cell) {
      bool found = false;
      for (unsigned int node = 0; node < layout.basis->size() && !found; ++node)
        found = is_inlet[layout.index(cell, node, component)] > 0;
      return found;
    };
    std::vector<double> given(layout.n_owned, 0.), transfers(has_robin ? layout.n_owned : 0, 0.);
    integrate_load(
      *state.discretization, state.holes, load, state.control, Slots::plain, given.data(),
      component,
      {has_inlet, [&](const unsigned int id, const std::uint32_t index, const double integral) {
         inflows[{id, index}].flow += integral;
       }});
    Halo<double> halo(layout);
    const auto   add_up = [&](const double FaceInflow::*const member, std::vector<double> &totals) {
      halo.clear();
      for (const auto &[key, inflow] : inflows)
        halo.at(totals.data(), key.second) += inflow.*member;
      halo.add(totals.data(), Slots::plain);
    };
    // Where H dominates, H (ambient - u) magnifies the error of u. Such faces get the residual
    // instead.
    for (auto &[key, inflow] : inflows)
      inflow.flow = inflow.transfer > 0 ? 0 : inflow.flow;
    add_up(&FaceInflow::flow, given);
    std::vector<double> &rest = volume_product;
    std::transform(rest.begin(), rest.end(), given.begin(), rest.begin(), std::minus<>());

    BoundaryFlows flows;
    for (const auto &entry : fixed_ids)
      flows.reactions[entry.first] = {};
    for (const FieldsById *fields : {&load.fluxes, &state.terms.transfer})
      for (const auto &entry : *fields)
        flows.loads[entry.first] = 0;
    const DistributedVector<double> owners = find_owners(state, component, fixed_ids, pins);
    for (std::uint32_t slot = layout.n_local, end = slot + layout.n_owned_slots(); slot < end;
         ++slot)
      if (const std::uint32_t dof = layout.dof(slot);
          dof % layout.n_components == component && !layout.is_alias(slot))
        {
          // What a constraint does not pass on to its masters leaves the domain.
          double share = 1;
          layout.expand(slot,
                        [&](std::uint32_t /*master*/, const double weight) { share -= weight; });
          const double flow  = share * std::exchange(rest[dof], 0),
                       owner = owners.local_element(dof);
          if (owner == no_owner)
            flows.other += flow;
          else
            flows.reactions[std::fmod(owner + pin_offset, pin_offset)].add(
              flow, positions.empty() ? Position{} : positions[dof]);
        }

    if (fixed_ids.size() > 1)
      share_out(state, solution, component, owners, flows.reactions);

    if (has_robin)
      {
        add_up(&FaceInflow::transfer, transfers);

        for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
          rest[dof] = transfers[dof] > 0 ? rest[dof] / transfers[dof] : 0;
        halo.read(rest.data(), Slots::plain);
      }
    for (const auto &[key, inflow] : inflows)
      flows.loads[key.first] += inflow.flow + inflow.transfer * halo.at(rest.data(), key.second);

    sum_over_ranks(flows, layout.communicator());
    return flows;
  }
} // namespace DoGIP::internal

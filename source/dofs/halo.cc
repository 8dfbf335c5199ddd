#include "dofs/halo.h"

namespace DoGIP::internal
{
  namespace
  {
    // Not the channel that deal.II's vectors use by default, so that their messages may be under
    // way.
    constexpr unsigned int halo_channel = 37;
  } // namespace

  template <typename Number>
  Halo<Number>::Halo(const DoFLayout &layout)
    : layout(layout)
    , values(layout.n_indices() - layout.n_owned)
    , buffer(layout.partitioner->n_import_indices())
  {}

  template <typename Number>
  void
  Halo<Number>::read_start(const Number *owned)
  {
    std::fill(values.begin() + ghosts().size(), values.end(), Number(0));
    layout.partitioner->export_to_ghosted_array_start<Number, dealii::MemorySpace::Host>(
      halo_channel, {owned, layout.n_owned}, buffer, ghosts(), requests);
  }

  template <typename Number>
  void
  Halo<Number>::read_finish(const Number *owned, const Slots slots)
  {
    layout.partitioner->export_to_ghosted_array_finish<Number, dealii::MemorySpace::Host>(ghosts(),
                                                                                          requests);
    if (slots == Slots::plain)
      for (std::uint32_t slot = layout.n_local; slot < layout.zero_slot(); ++slot)
        values[slot - layout.n_owned] = at(owned, layout.dof(slot));
    else
      for (const DoFLayout::Link &link : layout.links)
        values[link.slot - layout.n_owned] += link.weight * at(owned, link.master);
  }

  template <typename Number>
  void
  Halo<Number>::add_start(Number *owned, const Slots slots)
  {
    if (slots == Slots::plain)
      for (std::uint32_t slot = layout.n_local; slot < layout.zero_slot(); ++slot)
        at(owned, layout.dof(slot)) += at(owned, slot);
    else
      for (const DoFLayout::Link &link : layout.links)
        at(owned, link.master) += link.weight * at(owned, link.slot);
    layout.partitioner->import_from_ghosted_array_start<Number, dealii::MemorySpace::Host>(
      dealii::VectorOperation::add, halo_channel, ghosts(), buffer, requests);
  }

  template <typename Number>
  void
  Halo<Number>::add_finish(Number *owned)
  {
    layout.partitioner->import_from_ghosted_array_finish<Number, dealii::MemorySpace::Host>(
      dealii::VectorOperation::add, {buffer.data(), buffer.size()}, {owned, layout.n_owned},
      ghosts(), requests);
  }

  template class Halo<double>;
  template class Halo<float>;

  void
  condense(const DoFLayout &layout, double *load)
  {
    Halo<double> halo(layout);
    for (std::size_t slot = 0, end = layout.n_owned_slots(); slot < end; ++slot)
      halo.at(load, layout.n_local + slot) = std::exchange(load[layout.slot_dofs[slot]], 0);
    halo.add(load, Slots::resolved);
  }

  void
  distribute(const DoFLayout &layout, double *solution, const double *inhomogeneities)
  {
    Halo<double> halo(layout);
    halo.read(solution, Slots::resolved);
    for (std::size_t slot = 0, end = layout.n_owned_slots(); slot < end; ++slot)
      if (const std::uint32_t dof = layout.slot_dofs[slot]; !layout.aliases[slot])
        solution[dof] = (inhomogeneities != nullptr ? inhomogeneities[dof] : 0) +
                        halo.at(solution, layout.n_local + slot);
  }
} // namespace DoGIP::internal

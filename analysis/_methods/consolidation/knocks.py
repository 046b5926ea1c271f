"""Finding where the gauge was knocked or misread: a wild reading is left out, and a lasting jump is closed up."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis._methods.consolidation.record import Knock, Record
from analysis._methods.consolidation.terzaghi import LEAST_READINGS, Fit, fit_terzaghi, try_grid
from analysis._tables import Array

CLOSE_READINGS = 40  # with this many, neighbours show a knock; with fewer, only the theory can
_SMALLEST = 0.02  # of the whole movement
_MOST_KNOCKS = 2  # among few readings


def mend_by_neighbours(record: Record) -> Record:
    if len(record.time) < CLOSE_READINGS:
        return _mend_first(record)
    spans, steps = np.diff(np.log(record.time)), np.diff(record.movement)
    slopes = sliding_window_view(np.pad(steps / spans, 3, mode="edge"), 7)
    expected = np.partition(slopes, 3, axis=1)[:, 3] * spans
    odd = steps - expected
    scatter = np.sqrt(np.mean(np.sort(odd**2)[: int(0.9 * len(odd))]))
    least = max(12 * float(scatter), _SMALLEST * record.extent, 4.5 * record.resolution)
    # Across a gap in the record the neighbours say nothing.
    jumps = np.flatnonzero((np.abs(odd) > np.maximum(least, 3 * np.abs(expected))) & (spans < 0.8))
    if not 0 < len(jumps) <= len(steps) / 5:
        return record
    shifts, wild, knocks = np.zeros(len(record.time)), np.zeros(len(record.time), bool), []
    for group in np.split(jumps, np.flatnonzero(np.diff(jumps) > 5) + 1):
        first, last = int(group[0]), int(group[-1])
        net, largest = float(odd[first : last + 1].sum()), float(odd[group[np.argmax(np.abs(odd[group]))]])
        lasting = abs(net) > max(least, abs(largest) / 4)
        wild[first + 1 : last + 1] = True
        if first == len(steps) - 1:  # nothing shows that a jump at the very end lasted
            lasting, wild[-1] = False, True
        shifts[last + 1] = net if lasting else 0.0
        knocks.append(Knock(float(record.time[first + 1]), net if lasting else float(odd[first]), lasting))
    return replace(record, movement=record.movement - np.cumsum(shifts), knocks=tuple(knocks)).leaving_out(wild)


def _mend_first(record: Record) -> Record:
    """A first reading far behind both its neighbours would pass, in theory, for a very fast consolidation."""
    if not record.has_zero or len(record.time) < 4:
        return record
    first, second, third = record.movement[:3].tolist()
    least = max(float(np.ptp(record.movement[1:])) / 4, 4 * abs(third - second), 20 * record.least_noise)
    if -first < least or second < first / 20:
        return record
    knock = Knock(float(record.time[0]), first - second / 2, lasting=False)
    return replace(record, knocks=(knock,)).leaving_out(np.arange(len(record.time)) == 0)


def mend_by_theory(record: Record, fit: Fit) -> tuple[Record, Fit]:
    """A knock is believed only if it explains nearly all of the misfit, so a soil's own oddities are left alone."""
    if _stops_dead(record):
        return record, fit
    trial, tried = record, fit
    for _ in range(_MOST_KNOCKS):
        count = len(trial.time)
        if count < LEAST_READINGS + 3 or tried.rms < max(_SMALLEST / 8 * tried.primary, 1.5 * record.least_noise):
            break
        options = [(each, fit_terzaghi(each.time, each.movement, each.least_noise)) for each in _suspects(trial)]
        if not options:
            break
        # A lasting jump is the larger claim, and must fit clearly better.
        trial, tried = min(options, key=lambda option: option[1].squares * (1 + option[0].knocks[-1].lasting / 2))
        needed = (6 + 600 / (count - 5) ** 2) ** (len(trial.knocks) - len(record.knocks))
        if fit.squares > needed * tried.squares:
            record, fit = trial, tried
    return record, fit


def _stops_dead(record: Record) -> bool:
    """A gauge at the end of its travel leaves a corner, which must not be passed off as one wild reading."""
    moving = np.flatnonzero(np.abs(record.movement - record.movement[-1]) > 8 * record.least_noise)
    if not len(moving) or not 1 < moving[-1] < len(record.time) - 3:
        return False
    earlier, before, last = np.diff(record.movement[moving[-1] - 2 : moving[-1] + 2]) / record.extent
    return bool(0.12 < last < 1.6 * before and 0 < earlier < before)


def _suspects(record: Record) -> list[Record]:
    """The record as it would be without its likeliest wild readings or jumps, one at a time."""
    time, count = record.time, len(record.time)
    grid = np.arange(np.log10(time[0]) - 0.5, np.log10(time[-1]) + 0.5, 0.02 if count < CLOSE_READINGS else 0.08)
    trials = try_grid(time, record.movement, grid, least=-np.inf)

    def onwards(values: Array) -> Array:
        return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]

    suspects = []
    for lasting, total in ((False, np.asarray), (True, onwards)):
        # What one more column, for a reading or for all from it on, would take off each sum of squares.
        members, pull = total(np.ones(count)), total(trials.residuals)
        free = members - members**2 / count - sum(total(vector) ** 2 for vector in trials.basis)
        sizes = (pull / np.maximum(free, 1e-3)).reshape(-1, count)
        left = trials.squares.reshape(-1, 1) - sizes * pull.reshape(-1, count)
        ranked = [int(index) for index in np.argsort(left.min(axis=0)) if not lasting or 1 < index < count - 1]
        for index in ranked[:2]:
            size = float(sizes[np.argmin(left[:, index]), index])
            promising = left[:, index].min() < (0.7 if count < CLOSE_READINGS else 0.35) * trials.squares.min()
            if not promising or abs(size) < max(_SMALLEST * record.extent / 2, 3 * record.resolution):
                continue
            if lasting:
                size = _jump(record, index, size)
                suspect = replace(record, movement=record.movement - size * (np.arange(count) >= index))
            else:
                suspect = record.leaving_out(np.arange(count) == index)
            # Creep that quickens at the very end is no knock.
            creeping = index >= count - 2 and 0 < size < 5 * _SMALLEST * suspect.extent
            if abs(size) > max(_SMALLEST * suspect.extent, 3 * record.resolution) and not creeping:
                suspects.append(replace(suspect, knocks=(*record.knocks, Knock(float(time[index]), size, lasting))))
    return suspects


def _jump(record: Record, index: int, size: float) -> float:
    """Refine a size that came from a coarse grid, by steps of Gauss and Newton."""
    after = (np.arange(len(record.time)) >= index).astype(float)
    for _ in range(2):
        movement = record.movement - size * after
        fit = fit_terzaghi(record.time, movement, record.least_noise)
        primary, creep = (replace(fit, primary=p, creep=1 - p)(record.time) for p in (1.0, 0.0))
        columns = [after, np.ones_like(after), primary, creep, fit(record.time * 1.01) - fit(record.time)]
        size += float(np.linalg.lstsq(np.column_stack(columns), movement, rcond=1e-8)[0][0])
    return size

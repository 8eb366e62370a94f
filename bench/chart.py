"""Draws, with gnuplot, how many times as fast as pgRouting each piece of work was."""

import subprocess
from pathlib import Path

SCRIPT = """
set terminal svg size 860,{height} font "sans-serif,13" background "white" noenhanced
set title "{title}: times as fast as pgRouting"
set logscale x
set xrange [0.1:3000]
set yrange [{count} - 0.4:-0.6]
set xtics nomirror
set ytics nomirror scale 0
set border 3
set grid xtics
set style fill solid noborder
unset key
plot $bars using 2:0:(1):2:($0 - 0.35):($0 + 0.35):3:ytic(1) with boxxyerror lc rgb variable, \\
     $bars using ($2 < 1 ? 1 : $2):0:(sprintf($2 < 10 ? "%.1f" : "%.0f", $2)) \\
       with labels left offset 0.4,0
"""
COLOURS = {"hierarchy": 0x1B6CA8, "Kuzu": 0x999999, "Boost": 0x999999, "": 0x6FB1D9}


class Chart:
    def __init__(self) -> None:
        self.ratios: dict[str, float] = {}

    def add(self, work: str, ratio: float) -> None:
        self.ratios[work.replace("`", "")] = ratio

    def save(self, title: str, path: Path) -> None:
        bars = "".join(
            f'"{work}" {ratio:.3f} {next(COLOURS[word] for word in COLOURS if word in work)}\n'
            for work, ratio in sorted(self.ratios.items(), key=lambda bar: -bar[1]))
        script = SCRIPT.format(title=title, count=len(self.ratios),
                               height=90 + 24 * len(self.ratios))
        path.write_text(subprocess.check_output(["gnuplot"], text=True,
                                                input=f"$bars << END\n{bars}END\n{script}"))

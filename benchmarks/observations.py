"""Whether planted stills, silences and fast speech are observed, and even videos get nothing.

Run `python -m benchmarks.observations`. Every video is generated. Speech needs `espeak-ng`.
"""

import argparse
import resource
import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import cycle, product
from pathlib import Path

import numpy as np

from analysis.audience.content.observations import FAST_SPEECH, SILENCE, STILL, Content
from attnweb.study.videos import ffmpeg
from attnweb.study.videos.measuring import measure
from benchmarks.observations_pictures import PICTURES, graph
from benchmarks.observations_speech import CAPTIONS, SOUNDS, Rng, Span, lines, sound_wav

SLACKS_S = {STILL: 2, SILENCE: 1, FAST_SPEECH: 5}
CAPTION_RUNS, SCATTERS = 25, (0.12, 0.25)
H264 = ("-c:v", "libx264", "-preset", "veryfast", "-pix_fmt", "yuv420p")
Tally = dict[tuple[str, str], Counter[str]]


def planted(duration_s: int, length_s: float, rng: Rng) -> Span:
    start_s = round(rng.uniform(15, duration_s - length_s - 15), 1)
    return start_s, start_s + round(length_s, 1)


def judge(tally: Tally, name: str, content: Content, kind: str, truth: Span | None) -> None:
    """A hit has both ends within the slack. Whatever lies beside the truth is a false alarm."""
    found = [(each.start_s, each.end_s) for each in content.observations if each.kind == kind]
    over = [span for span in found if truth and span[0] < truth[1] and span[1] > truth[0]]
    hit = len(over) == 1 and np.abs(np.subtract(over[0], truth or 0)).max() <= SLACKS_S[kind]
    counts = {"planted": bool(truth), "found": bool(over), "in time": bool(hit), "videos": 1}
    tally[kind, name].update(counts | {"false alarms": len(found) - len(over)})
    if kind != FAST_SPEECH and (len(found) > len(over) or bool(truth) != hit):
        print(f"{name}: planted {truth}, observed {found}", flush=True)


def try_video(tally: Tally, look: str, sound: str, is_planted: bool, rng: Rng) -> None:
    picture, duration_s = PICTURES[look], int(rng.choice([120, 150]))
    still = planted(duration_s, 60, rng) if is_planted and picture.can_be_planted else None
    silence = planted(duration_s, rng.uniform(8, 30), rng) if is_planted else None
    with tempfile.TemporaryDirectory() as name:
        wav, path = Path(name, "sound.wav"), Path(name, "video.mp4")
        wav.write_bytes(sound_wav(sound, duration_s, silence, rng))
        pictures = ["-filter_complex", graph(picture, duration_s, still, rng, Path(name))]
        output = [*H264, "-g", "100", *picture.options, "-aac_coder", "fast", str(path)]
        made = ffmpeg.run(["-i", str(wav), *pictures, *output], limit_s=600)
        assert made.ok, made.log
        content = Content(duration_s, measure(path, name=look, duration_s=duration_s))
    judge(tally, look, content, STILL, still)
    judge(tally, sound, content, SILENCE, silence)


def try_captions(tally: Tally, rng: Rng) -> None:
    for (name, restyle), scatter, is_planted in product(
        CAPTIONS.items(), SCATTERS, (True, False) * CAPTION_RUNS
    ):
        duration_s = int(rng.choice([120, 300, 900]))
        fast = planted(duration_s, rng.uniform(20, 60), rng) if is_planted else None
        cues = restyle(lines(duration_s, fast, rng, scatter))
        judge(tally, f"{name}, {scatter:.0%}", Content(duration_s, cues=cues), FAST_SPEECH, fast)


def processor_s() -> float:
    uses = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(use.ru_utime + use.ru_stime for use in uses)


def time_measuring(size: str, duration_s: int = 120, looped_s: int = 4) -> None:
    with tempfile.TemporaryDirectory() as name:
        short, path = Path(name, "short.mp4"), Path(name, "video.mp4")
        source = ["-filter_complex", f"testsrc2=s={size}:r=30;anoisesrc", "-t", str(looped_s)]
        assert ffmpeg.run(
            [*source, *H264, "-maxrate", "4M", "-bufsize", "4M", str(short)], limit_s=600
        ).ok
        loop = ["-stream_loop", str(duration_s // looped_s - 1), "-i", str(short)]
        assert ffmpeg.run([*loop, "-c", "copy", str(path)], limit_s=600).ok
        measure(short, name=size, duration_s=looped_s)  # Imports are not part of it.
        before_s = processor_s()
        measure(path, name=size, duration_s=duration_s)
        print(f"{size}: {(processor_s() - before_s) * 3600 / duration_s:.0f} core-seconds an hour")


def report(tally: Tally) -> None:
    columns = ("planted", "found", "in time", "videos", "false alarms")
    print("kind", "input", *columns, sep="\t")
    for kind in SLACKS_S:
        own = {name: counts for (of, name), counts in tally.items() if of == kind}
        for name, counts in (own | {"ALL": sum(own.values(), Counter[str]())}).items():
            print(kind, name, *(int(counts[column]) for column in columns), sep="\t")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[101, 102])
    parser.add_argument("--only", default="", help="the pictures whose names hold this")
    parser.add_argument("--speed", action="store_true", help="time the measuring instead")
    args = parser.parse_args(arguments)
    if args.speed:
        for size in ("640x360", "1920x1080"):
            time_measuring(size)
        return
    tally: Tally = defaultdict(Counter)
    for rng in map(np.random.default_rng, args.seeds):
        try_captions(tally, rng)
        looks = [look for look in PICTURES if args.only in look]
        for look, sound in zip(looks, cycle(rng.permutation(list(SOUNDS)).tolist())):
            for is_planted in (True, False):
                try_video(tally, look, sound, is_planted, rng)
    report(tally)


if __name__ == "__main__":
    main()

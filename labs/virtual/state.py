"""How a virtual bench stands, and what has been read on it. Numbers are SI."""

from typing import Literal

from pydantic import BaseModel

Pump = Literal["model-half-hp", "model-1-hp"]


class Reading(BaseModel):
    path: str
    pump: Pump
    opening: int

    @property
    def setting(self) -> tuple[str, str, int]:
        """Readings with the same setting are at the same flow."""
        return self.path, self.pump, self.opening


class Timing(Reading):
    volume: float
    time: float


class Heads(Reading):
    section: str
    h1: float
    h2: float


class State(BaseModel):
    """`opening` is V10's, in percent. `draws` counts changes, so that each has its own noise."""

    filled: bool = False
    primed: bool = False
    running: bool = False
    burst: bool = False
    pump: Pump = "model-half-hp"
    open_paths: list[str] = []
    opening: int = 100
    draining: bool = True
    level: float = 0.0
    section: str | None = None
    air: bool = False
    watch: float = 0.0
    watch_started_at_level: float | None = None
    draws: int = 0
    temperature: float | None = None
    timings: list[Timing] = []
    heads: list[Heads] = []

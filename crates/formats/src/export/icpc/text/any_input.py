#!/usr/bin/env python3
"""Accepts every input. The format requires an input validator, and Podium does not keep one."""
import sys

sys.exit(42)

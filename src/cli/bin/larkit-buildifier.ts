#!/usr/bin/env node
import { launch } from "../launch";

void launch("buildifier", process.argv.slice(2)).then((status) => (process.exitCode = status));

#!/usr/bin/env node
import "../../host/tune-compiler";
import { main } from "../buildozer/main";

void main(process.argv.slice(2)).then((status) => (process.exitCode = status));

import { loadProgram } from "./launch";

void loadProgram("check", { saves: false }).runWorker();

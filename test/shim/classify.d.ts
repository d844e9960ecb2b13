import Classify from "../../out";

export = Classify;

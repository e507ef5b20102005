import { defineCommand } from "../command";

export const doctorCommand = defineCommand({
  usage: "doctor",
  summary: "Try each installed piece, and name the remedy for any fault",
  examples: [["doctor", "Check the driver, the hooks and the attributes"]],
  options: (parser) => parser,
  async run() {
    const { doctor } = await import("../../setup/doctor/doctor");
    return (await doctor(process.cwd())) ? 0 : 1;
  },
});

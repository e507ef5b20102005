import { defineCommand } from "../command";

export const doctorCommand = defineCommand({
  usage: "doctor",
  summary: "Test the install, and say how to mend any fault",
  examples: [["doctor", "Check the driver, the hooks and the attributes"]],
  options: (parser) =>
    parser.options({
      global: { type: "boolean", describe: "Check only the install for all your repositories" },
    }),
  async run({ global = false }) {
    const { doctor } = await import("../../setup/doctor/doctor");
    return (await doctor(process.cwd(), global)) ? 0 : 1;
  },
});

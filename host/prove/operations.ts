// bounds, and certify, check and verify under a policy. Those that infer are async, as they load the solver.
import { ProofSection } from "../../assembly/format/proofs.js";
import { Producer } from "../certify/producer.js";
import type { Program } from "../check/program.js";
import { DEVICE_RAM, type Outcome, ROOMY_RAM } from "../check/session.js";
import { InputError } from "../errors.js";
import { toHex } from "../format/merkle.js";
import { notesFor, programFor, releasesToVerify } from "../jobs/class.js";
import { driverFor } from "../jobs/index.js";
import { NEWEST_RELEASE } from "../load/multi-release.js";
import {
  type Certified,
  type CertifyOptions,
  type CheckOptions,
  certify,
  check,
  type Input,
  type Options,
  verify,
} from "../operations.js";
import { loadFaults } from "../policy/admission.js";
import { ClassView } from "../policy/class-view.js";
import { linkPolicy } from "../policy/link.js";
import { fitsSignature, parseMethodPattern } from "../policy/method-pattern.js";
import { DEFAULT_POLICY, type Policy } from "../policy/policy.js";
import { buildReport, mergeViews } from "../report/build.js";
import type { FaultReport, Report } from "../report/report.js";
import type { Regions } from "../terminal/terminal.js";
import { allQuestions, answer, type BoundsReport, contractsIn, findingsOf } from "./bounds.js";
import { compilePolicy } from "./compile-policy.js";
import { describeUnmet, type Unmet } from "./limits.js";
import { loadSolver, type Solver } from "./linear-program.js";
import type { MethodInfo } from "./methods.js";
import { type InferenceOptions, ProofSession } from "./session.js";

export interface PolicyOptions {
  readonly policy: Policy;
}

export interface BoundsOptions extends InferenceOptions {
  /** For its cost table and named resources. Its limits are not looked at. */
  readonly policy?: Policy;
  /** Only this method, as `CLASS.METHOD`, with a descriptor or without. */
  readonly method?: string;
}

/** What a device must be given to enforce a policy, in hexadecimal. Receipts name it. */
export function policyDigest(policy: Policy): string {
  return toHex(compilePolicy(policy).digest);
}

export function withoutDemands(policy: Policy): Policy {
  return { ...policy, limits: [], forbid: [] };
}

/** Throws a PolicyError if a name in the policy does not fit the accepted classes. */
function link(policy: Policy, { classes }: Program, { platform }: Options): void {
  const files = classes.map(({ file }) => file);
  linkPolicy(policy, new ClassView(files, platform));
}

export function requireClasses(input: Input, options: Options): void {
  if (driverFor(input, options).job !== "class")
    throw new InputError("resource proofs are for class files, not CAP files");
}

/** Undefined unless the class checker accepts. With `reduceTo`, frames are left out as far as that RAM allows. */
export function openSession(
  input: Input,
  policy: Policy,
  solver: Solver,
  options: InferenceOptions,
  reduceTo?: number,
) {
  if (options.seconds !== undefined && !(options.seconds > 0)) throw new InputError("the time limit must be above 0");
  requireClasses(input, options);
  const program = programFor(input, options);
  const producer = new Producer(program, options.platform, options.fuel, options.onProgress);
  if (!producer.full().outcome.receipt) return undefined;
  if (reduceTo !== undefined && !producer.reduced(reduceTo).outcome.receipt) return undefined;
  return new ProofSession(program, input.classpath, producer, compilePolicy(policy), solver, options);
}

function reportOf(input: Input, options: Options, program: Program, regions: Regions, outcome: Outcome): Report {
  return buildReport(program, regions, outcome, notesFor(input, [options.release ?? NEWEST_RELEASE]));
}

function selectMethods(session: ProofSession, wanted: string | undefined): MethodInfo[] {
  const pattern = wanted === undefined ? undefined : parseMethodPattern(wanted);
  const methods = [...session.methods.values()].filter(({ isUnit, owner, name, descriptor }) =>
    pattern ? owner === pattern.owner && fitsSignature(pattern, name, descriptor) : isUnit,
  );
  if (pattern && methods.length === 0) throw new InputError(`"${wanted}" matches no method that has bytecode`);
  return methods;
}

/** Infers and checks bounds for each method. The verdict is that of `verify`: a method may well have no bound. */
export async function bounds(input: Input, options: BoundsOptions): Promise<BoundsReport> {
  const policy = withoutDemands(options.policy ?? DEFAULT_POLICY);
  const session = openSession(input, policy, await loadSolver(), options);
  if (!session) return { ...verify(input, options), methods: [] };
  link(policy, session.program, options);
  const questions = allQuestions(policy);
  const selected = selectMethods(session, options.method);
  const answered = selected.map((method, index) => {
    options.onProgress?.("proving", index, selected.length);
    return { method, asked: questions.map((question) => ({ question, answers: answer(session, method, question) })) };
  });
  const contracts = answered.flatMap(({ asked }) => asked.flatMap(({ answers }) => contractsIn(answers)));
  const { refused, regions, outcome } = session.confirm(contracts, [], options.ram ?? ROOMY_RAM);
  const methods = answered.map(({ method, asked }) => ({
    class: method.owner,
    method: method.name + method.descriptor,
    findings: asked.flatMap(({ question, answers }) => {
      const refusal = contractsIn(answers).flatMap((contract) => refused.get(contract) ?? []);
      return findingsOf(method, question, refusal[0] ?? answers, policy);
    }),
    milliseconds: Math.round(session.prover.spent.get(method) ?? 0),
  }));
  // The receipt is for the policy without its limits, which no device has.
  return { ...reportOf(input, options, session.program, regions, outcome), receipt: undefined, methods };
}

/** Adds faults that the host found to a report. Each goes to the unit of its name or, failing that, to the first. */
function withFaults<Kind extends Report>(report: Kind, faults: readonly (readonly [string, FaultReport])[]): Kind {
  if (faults.length === 0) return report;
  const isUnit = (owner: string) => report.units.some(({ name }) => name === owner);
  const units = report.units.map((unit, index) => {
    const own = faults
      .filter(([owner]) => owner === unit.name || (index === 0 && !isUnit(owner)))
      .map(([, fault]) => fault);
    return own.length === 0 ? unit : { ...unit, verdict: "rejected" as const, faults: [...unit.faults, ...own] };
  });
  return { ...report, verdict: "rejected", units, receipt: undefined };
}

function faultFor(unmet: Unmet): [string, FaultReport] {
  const { method, reason, demand } = unmet;
  const fault = { code: "not-proved", message: describeUnmet(unmet) };
  if (!method?.isUnit) return [demand.limit.entry.owner, fault];
  const { file, code, name, descriptor } = method;
  const line = reason.pc === undefined ? undefined : file.lineAt(code, reason.pc);
  return [method.owner, { ...fault, method: name + descriptor, pc: reason.pc, sourceFile: file.sourceFile, line }];
}

/** The options with which a checker enforces a policy. */
export function enforcing<Given extends Options & PolicyOptions>(options: Given): Given & { policyDigest: Uint8Array } {
  const { fuel = Infinity } = options.policy.load;
  const least = fuel < (options.fuel ?? Infinity) ? fuel : options.fuel;
  return { ...options, fuel: least, policyDigest: compilePolicy(options.policy).digest };
}

/** Applies what a policy says of loading to a check that has been made. */
export function withLoadLimits<Kind extends Report>(
  report: Kind,
  input: Input,
  options: Options & PolicyOptions,
): Kind {
  if (report.verdict !== "accepted") return report;
  const program = programFor(input, options);
  link(options.policy, program, options);
  const faults = loadFaults(options.policy, { codeBytes: program.code.length, linkBytes: report.footprint.linkBytes });
  return withFaults(
    report,
    faults.map((fault) => ["", fault] as const),
  );
}

/** As `certify`, with the policy and a proof of all that it demands. */
export async function certifyWithPolicy(
  input: Input,
  given: CertifyOptions & InferenceOptions & PolicyOptions,
): Promise<Certified> {
  const options = enforcing(given);
  const { policy, ram = DEVICE_RAM, force } = options;
  const session = openSession(input, policy, await loadSolver(), options, options.full || force ? undefined : ram);
  if (!session) return certify(input, options);
  link(policy, session.program, options);
  const { steps, unmet } = session.proveDemands();
  const { sections, regions } = session.write([], steps);
  const checked =
    unmet.length > 0
      ? withFaults(
          verify(input, {
            ...given,
            policyDigest: undefined,
            resident: undefined,
            ram: undefined,
            release: given.release ?? NEWEST_RELEASE,
          }),
          unmet.map(faultFor),
        )
      : reportOf(input, options, session.program, regions, session.check(regions, ram));
  const sizeOf = (id: ProofSection) => sections.get(id)?.length ?? 0;
  const sizes = {
    ...checked.sizes,
    certificateBytes: regions.certificate.length,
    policyBytes: sizeOf(ProofSection.Policy),
    proofBytes: sizeOf(ProofSection.Contracts) + sizeOf(ProofSection.Limits),
  };
  const report = withLoadLimits({ ...checked, sizes }, input, options);
  return report.verdict === "accepted" || force ? { report, certificate: regions.certificate } : { report };
}

/** As `check`, and then the resource checker, which trusts only the policy's digest. */
export function checkWithPolicy(input: Input, certificate: Uint8Array, options: CheckOptions & PolicyOptions): Report {
  requireClasses(input, options);
  return withLoadLimits(check(input, certificate, enforcing(options)), input, options);
}

/** Certifies each view of the input under a policy, and has `checkOne` check what is accepted. */
export async function certifyEachView<Kind extends Report>(
  input: Input,
  options: CheckOptions & InferenceOptions & PolicyOptions,
  checkOne: (certificate: Uint8Array, release: number) => Kind | Promise<Kind>,
): Promise<Report | Kind> {
  const reports: Report[] = [];
  for (const release of releasesToVerify(input, options)) {
    const { report, certificate } = await certifyWithPolicy(input, { ...options, ram: ROOMY_RAM, full: true, release });
    reports.push(certificate ? { ...(await checkOne(certificate, release)), sizes: report.sizes } : report);
  }
  return mergeViews(reports);
}

/** As `verify`, under a policy. */
export function verifyWithPolicy(
  input: Input,
  options: CheckOptions & InferenceOptions & PolicyOptions,
): Promise<Report> {
  // Link bytes exist only in a check that pages, as a device's does.
  const isPlain = options.ram === undefined && options.policy.load.linkBytes === undefined;
  const resident = options.resident ?? (isPlain ? (["code", "certificate", "platform"] as const) : []);
  return certifyEachView(input, options, (certificate, release) =>
    checkWithPolicy(input, certificate, { ...options, ram: options.ram ?? ROOMY_RAM, resident, release }),
  );
}

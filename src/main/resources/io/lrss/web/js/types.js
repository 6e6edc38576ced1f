// What the server answers and a report embeds. Times are milliseconds since 1970.

/**
 * @typedef {object} Overview
 * @property {Feed | null} feed null in a report
 * @property {Summary[]} networks the worst first
 * @property {Rejection[]} rejected by reason
 * @property {number} skipped records on the output topics that lrss did not write
 * @property {boolean} partial whether networks were left out to stay within the memory bound
 * @property {number} warmUpSteps after which faults are found
 */

/**
 * @typedef {object} Feed
 * @property {"catching-up" | "live" | "unreachable"} state
 * @property {number} now by the server's clock
 * @property {string} servers
 * @property {string} topic where readings go
 * @property {string} prefix of the topics
 * @property {boolean} faultsRefused whether the broker does not let the page read the faults
 */

/**
 * @typedef {object} Summary
 * @property {string} name
 * @property {number} sensors
 * @property {number} last the newest step
 * @property {number} warmUp from 0 to 1
 * @property {number} step the usual time between steps
 * @property {number} incidents but for sensors that only joined, and false alarms
 * @property {number} troubled sensors that need attention
 * @property {number} unchecked other sensors that cannot be vouched for
 * @property {boolean} stopped whether the job has said that it sends no more
 * @property {boolean} removed by a person
 */

/**
 * @typedef {object} Replay
 * @property {string[]} notes on how the input was read
 * @property {string | null} flaggedData the name of a file beside the report
 */

/**
 * @typedef {object} Rejection
 * @property {string} reason
 * @property {number} count
 * @property {number | null} first when it was rejected, which a report does not know
 * @property {number | null} last
 * @property {Example[]} examples newest first
 */

/**
 * @typedef {object} Example
 * @property {string} detail
 * @property {string} place
 * @property {string} payload
 * @property {boolean} cut whether the payload fills its limit
 * @property {number | null} time
 */

/**
 * @typedef {object} Annotation
 * @property {string} action
 * @property {string[]} sensors those that it matches
 * @property {number | null} time
 * @property {number | null} end
 * @property {string | null} to
 * @property {string | null} note
 * @property {number | null} written when it was sent, which a report does not know
 */

/**
 * @typedef {object} Network
 * @property {Summary} summary
 * @property {number[]} graphs the times of the graphs that are held, ascending
 * @property {{times: number[], values: (number | null)[], thresholds: number[]}} scores
 * @property {Incident[]} incidents open ones, the worst first, and then the others, the newest first
 * @property {Record<string, string[]>} unchecked sensors by reason
 * @property {Annotation[]} annotations
 * @property {number} steps how many were read
 * @property {number} stepsCut how many of the first of them are not held
 * @property {boolean} partial whether incidents were let go
 * @property {Site[]} sites
 */

/**
 * @typedef {object} Site
 * @property {string} id
 * @property {string | null} name
 * @property {number | null} x
 * @property {number | null} y
 * @property {boolean} geographic whether x and y are longitude and latitude
 */

/**
 * @typedef {object} Incident
 * @property {string} id
 * @property {string} network
 * @property {string} kind
 * @property {boolean} fault
 * @property {boolean} swap
 * @property {boolean} intermittent
 * @property {boolean} revised whether it is now taken for another kind than its summary says
 * @property {boolean} paused whether a firing fault's latest readings were good
 * @property {number} since
 * @property {number} time
 * @property {number | null} resolved
 * @property {number | null} until when all was well again
 * @property {number | null} score
 * @property {string} summary the sentence of the firing message, if that is held
 * @property {string} closing that of the resolved message
 * @property {string} outcome
 * @property {string} note
 * @property {Affected[]} sensors
 * @property {number | null} peak a fault's worst reading, where that dwarfs its size
 * @property {string[]} troubled the sensors that need attention
 * @property {Record<string, string>} names of the sensors that it mentions
 * @property {number | null} before the time of the last graph held from before the onset
 * @property {number | null} after the time of the graph that shows the change best
 */

/**
 * @typedef {object} Affected
 * @property {string} id
 * @property {string[]} lost
 * @property {string[]} gained
 * @property {number | null} size of a fault: now, or at worst if it has resolved
 * @property {string | null} formerly the silent sensor that a newcomer seems to be
 * @property {string[]} neighbours that a fault relied on
 */

/**
 * @typedef {object} Strip
 * @property {number[]} times where each column starts, and then where the last one ends
 * @property {string[]} states from the best to the worst
 * @property {{id: string, runs: number[]}[]} rows a state's index and its columns, in turn
 */

/**
 * @typedef {object} Graph
 * @property {number} time
 * @property {number} steps
 * @property {string[]} nodes
 * @property {("active" | "silent" | "stuck")[]} status
 * @property {[source: number, target: number, weight: number][]} edges
 */

/**
 * @typedef {object} Readings
 * @property {number[]} times
 * @property {Series[]} series
 */

/**
 * @typedef {object} Series
 * @property {string} id
 * @property {(number | null)[]} values
 * @property {(number | null)[]} raw
 * @property {number[]} filled the indices of the values that were filled in
 * @property {(number | null)[]} errors their standard errors
 * @property {[index: number, value: number, error: number | null][]} expected during faults
 * @property {{from: number, to: number, flag: number, reason: string}[]} flags without `to`
 */

/** @typedef {{x: number, y: number}} Point */

export {};

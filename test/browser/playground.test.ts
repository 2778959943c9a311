/** The playground in a real Chromium. The parts share one browser and one page, and run in this order. */
import './playground/parsing.js';
import './playground/stage.js';
import './playground/workbench.js';
import './playground/models.js';
import './playground/hosting.js';
